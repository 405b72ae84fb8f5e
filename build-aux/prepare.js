// Installs on this machine all that the test commands need, so that they can then run side by side.
import { installNodePackages, installSystemPackages, testLists } from './setup.js';

installSystemPackages(...testLists(), 'trees', 'flatpak');
installNodePackages();
