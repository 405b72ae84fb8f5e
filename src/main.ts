// First, because widget classes load their templates as they are defined.
import './app/resources.js';

import System from 'system';

import { Application } from './app/application.js';
import { commandLineArguments } from './app/command-line.js';

System.exit(new Application().run(['file-tree', ...commandLineArguments()]));
