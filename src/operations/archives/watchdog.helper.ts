/** A process that starts when File Tree has ended. It removes the stages whose URIs are its input. */
import Gettext from 'gettext';

import Gio from '../../platform/gio.js';
import { inputLines, runToEnd } from '../../platform/helper-io.js';
import { TEXT_DOMAIN } from '../../platform/i18n.js';
import { sharedPath } from '../../platform/installation.js';
import { removeAbandonedStage } from '../disk/staging.js';

Gettext.bindtextdomain(TEXT_DOMAIN, sharedPath('locale'));

runToEnd(async () => {
  // What cannot be removed keeps its note, and is tried again at the next start.
  for (const uri of new Set(inputLines()))
    await removeAbandonedStage(Gio.File.new_for_uri(uri)).catch(() => {});
});
