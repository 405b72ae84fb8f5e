import type Gtk from 'gi://Gtk?version=4.0';

import type { Files } from '../../files/file-list.js';
import { Inventory } from '../../operations/disk/inventory.js';
import { inBackground } from '../../platform/errors.js';
import { _, format, formatCount, joinPhrases } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import type { Scope } from '../../platform/scope.js';
import { sizeText } from '../direction.js';

const INTERVAL = 200;

/** Shows the number and size of the items and all in them. It counts until `scope` closes. */
export function showTotals(label: Gtk.Label, items: Files, scope: Scope): void {
  const inventory = new Inventory(scope.cancellable);
  label.set_visible(true);
  const show = (sentence: string) => label.set_label(format(sentence, figuresOf(inventory)));
  const timer = new Timer(() => {
    show(_('Counting… %s'));
    timer.start(INTERVAL);
  }, scope);
  timer.start(INTERVAL);
  const counted = inventory.add(items).finally(() => timer.stop());
  inBackground(counted.then(() => show(inventory.hasGaps ? _('At least %s') : _('In all: %s'))));
}

function figuresOf({ files, folders, bytes }: Inventory): string {
  return joinPhrases([
    folders > 0 && formatCount('%d folder', '%d folders', folders),
    formatCount('%d file', '%d files', files),
    sizeText(bytes),
  ]);
}
