import { isTree } from './app.js';

/** The name of what has the keyboard, or else its first text. Null if the tree has it. */
export async function focusOf(app) {
  const controls = await app.controls();
  const states = await Promise.all(controls.map(({ node }) => node.states()));
  const focused = controls.filter((_each, at) => states[at].focused).at(-1);
  if (!focused) {
    const panes = [app, app.second].slice(0, controls.filter(isTree).length);
    const rows = await Promise.all(panes.map((pane) => pane.rows()));
    return rows.flat().some((row) => row.focused) ? null : 'nothing';
  }
  const inside = await focused.node.descendants(isTree);
  if (inside.some(isTree)) return null;
  const hasName = ({ name }) => !/^(Gtk|Adw|$)/.test(name);
  return [focused, ...inside].find(hasName)?.name ?? focused.role;
}
