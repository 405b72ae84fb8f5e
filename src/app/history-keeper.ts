import type { HistoryStore } from '../operations/history/history-store.js';
import { causeOf } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { _, format } from '../platform/i18n.js';
import { stayForWrites } from './staying.js';

/** Stores the undo history while the session is kept, and has the program stay for each write. */
export function keepHistory(
  application: Gio.Application,
  store: HistoryStore,
  settings: Gio.Settings,
  toast: (text: string) => void,
): void {
  const stayFor = stayForWrites(application, (error) =>
    toast(format(_('Could not save the undo history: %s'), causeOf(error))),
  );

  const isOn = () => settings.get_boolean('restore-session');
  settings.connect('changed::restore-session', () => {
    stayFor(store.setOn(isOn()));
    if (!isOn()) for (const key of ['recent-targets', 'recent-servers']) settings.reset(key);
  });
  if (!isOn()) stayFor(store.setOn(false));
  store.saving.connect(stayFor);
  store.setAside.connect((name) =>
    toast(format(_('The undo history could not be read. It is kept as “%s”.'), name)),
  );
}
