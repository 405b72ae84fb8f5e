import Adw from 'gi://Adw?version=1';

import { setStyle } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';

/** Gives the window the class `high-contrast` when that is on. GTK before 4.20 has no media query for it. */
export function followContrast({ window, scope }: Workspace): void {
  const styles = Adw.StyleManager.get_default();
  const follow = () => setStyle(window, 'high-contrast', styles.high_contrast);
  scope.connect(styles, 'notify::high-contrast', follow);
  follow();
}
