import Adw from 'gi://Adw?version=1';

import type { Workspace } from '../workspace/workspace.js';

/** Gives the window the class `high-contrast` when that is on. GTK before 4.20 has no media query for it. */
export function followContrast({ window, scope }: Workspace): void {
  const styles = Adw.StyleManager.get_default();
  const follow = () =>
    styles.high_contrast
      ? window.add_css_class('high-contrast')
      : window.remove_css_class('high-contrast');
  scope.connect(styles, 'notify::high-contrast', follow);
  follow();
}
