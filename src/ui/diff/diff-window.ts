/** A window that shows how two files differ. */
import Adw from 'gi://Adw?version=1';
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';

import { diffFiles, type FileDiff } from '../../diff/file-diff.js';
import { formatSize } from '../../files/format.js';
import { displayNameOf, displayPathOf } from '../../files/labels.js';
import { presentOver } from '../../platform/dialogs.js';
import { causeOf, isCancelled } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import { Scope } from '../../platform/scope.js';
import { announce } from '../../platform/versions.js';
import { decoderFor } from '../../preview/formats.js';
import { loadPreview } from '../../preview/load.js';
import { loadLayout } from '../layout.js';
import { PicturePage } from '../preview/picture-page.js';
import { named, paragraph } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';
import { LinesView } from './lines-view.js';
import { factsOf, remarksOn, verdictOf } from './wording.js';

export class DiffWindow {
  #scope: Scope;
  #parts = loadLayout('diff/diff-window.ui', {
    window: Adw.Window,
    title: Adw.WindowTitle,
    steps: Gtk.Box,
    firstName: Gtk.Label,
    firstFacts: Gtk.Label,
    secondName: Gtk.Label,
    secondFacts: Gtk.Label,
    remark: Gtk.Label,
    pictures: Gtk.Box,
    lines: Adw.Bin,
    status: Adw.StatusPage,
  });
  #facts = [this.#parts.firstFacts, this.#parts.secondFacts];

  constructor(
    workspace: Workspace,
    private readonly files: Gio.File[],
  ) {
    const scope = (this.#scope = new Scope(workspace.scope));
    const { window, firstName, secondName, status } = this.#parts;
    [firstName, secondName].forEach((label, side) => {
      const path = displayPathOf(files[side]);
      label.set({ label: path, tooltip_text: path });
    });
    const parent = workspace.window;
    window.set_default_size(parent.get_width(), parent.get_height());
    scope.defer(() => window.destroy());
    scope.connect(window, 'close-request', () => (scope.close(), true));
    this.#say('content-loading-symbolic', _('Comparing…'), '');
    window.set_focus(status);
    presentOver(window, parent);
  }

  async fill(): Promise<void> {
    const { cancellable } = this.#scope;
    const onProgress = (bytes: number) =>
      this.#parts.status.set_description(format(_('%s read'), formatSize(bytes)));
    try {
      const diff = await diffFiles(this.files, cancellable, { onProgress });
      cancellable.set_error_if_cancelled();
      this.#facts.forEach((label, side) => label.set_text(factsOf(diff, side)));
      const { title, text } = verdictOf(diff);
      if (diff.rows.length > 0) this.#showLines(diff);
      else this.#say('view-dual-symbolic', title, text);
      if (this.#arePictures(diff)) await this.#showPictures(diff);
    } catch (error) {
      if (isCancelled(error) || this.#scope.closed) return;
      this.#say('dialog-warning-symbolic', _('Could Not Compare'), causeOf(error));
    }
  }

  #say(icon_name: string, title: string, text: string): void {
    const { status } = this.#parts;
    status.set({ icon_name, title, description: GLib.markup_escape_text(text, -1) });
    named(status, title).update_property([Gtk.AccessibleProperty.DESCRIPTION], [text]);
    announce(status, `${title} ${text}`);
  }

  #remark(text: string): void {
    this.#parts.remark.set({ label: text, visible: text !== '' });
  }

  #showLines(diff: FileDiff): void {
    const { window, title, steps, lines, status } = this.#parts;
    const scope = this.#scope;
    const view = new LinesView(diff.rows, scope);
    const actions = new Gio.SimpleActionGroup();
    for (const [name, direction] of [
      ['previous', -1],
      ['next', 1],
    ] as const) {
      const action = new Gio.SimpleAction({ name });
      scope.connect(action, 'activate', () => view.goTo(view.changeTowards(direction) ?? 0));
      scope.listen(view.moved, () => {
        action.set_enabled(view.changeTowards(direction) !== undefined);
      });
      actions.add_action(action);
    }
    window.insert_action_group('changes', actions);
    scope.listen(view.moved, () => {
      const { passed, changes } = view;
      title.set_subtitle(
        passed > 0
          ? format(_('Change %1$d of %2$d'), passed, changes.length)
          : formatCount('%d change', '%d changes', changes.length),
      );
    });
    lines.set({ child: view.widget, visible: true });
    steps.set_visible(true);
    status.set_visible(false);
    this.#remark(remarksOn(diff));
    view.goTo(view.changes[0]);
    view.moved.emit();
  }

  #arePictures({ details }: FileDiff): boolean {
    return this.files.every((file, side) => {
      const decoder = decoderFor(displayNameOf(file), details[side].contentType ?? '');
      return decoder === 'image' || decoder === 'raw';
    });
  }

  /** Drawings that are text keep their lines below. */
  async #showPictures(diff: FileDiff): Promise<void> {
    const { window, pictures, status } = this.#parts;
    const scope = this.#scope;
    const previews = await Promise.all(
      this.files.map((file) => loadPreview(file, scope.cancellable, { view: 'picture' })),
    );
    if (scope.closed) return;
    previews.forEach(({ content }, side) => {
      if (content.kind !== 'picture' || !content.pixels) {
        const note = ('note' in content && content.note) || _('This picture cannot be shown.');
        const label = paragraph(note, 'dim-label');
        label.set({ xalign: 0.5, justify: Gtk.Justification.CENTER });
        return pictures.append(label);
      }
      const page = new PicturePage(scope);
      pictures.append(page.widget);
      page.show(content, displayNameOf(this.files[side]), false);
      this.#facts[side].set_text(factsOf(diff, side, content));
      if (window.get_focus() === status) window.set_focus(page.view);
    });
    pictures.set_visible(true);
    if (diff.rows.length > 0) return;
    const { title, text } = verdictOf(diff);
    status.set_visible(false);
    this.#parts.title.set_subtitle(title);
    this.#remark(text);
  }
}
