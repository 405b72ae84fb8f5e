import Gettext from 'gettext';
import GLib from 'gi://GLib';

import Gio from '../platform/gio.js';
import { TEXT_DOMAIN } from '../platform/i18n.js';
import { sharedPath } from '../platform/installation.js';

GLib.set_prgname('file-tree');
Gettext.bindtextdomain(TEXT_DOMAIN, sharedPath('locale'));
Gettext.textdomain(TEXT_DOMAIN);
Gio.resources_register(Gio.Resource.load(sharedPath('file-tree/resources.gresource')));
