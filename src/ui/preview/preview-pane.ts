/** The side pane that shows what is in the file under the cursor. */
import Adw from 'gi://Adw?version=1';
import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';

import { displayNameOf } from '../../files/labels.js';
import { inBackground } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { resourceUri } from '../../platform/installation.js';
import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import type { Preview, Request, View } from '../../preview/content.js';
import { loadPreview } from '../../preview/load.js';
import { line, paragraph } from '../widgets.js';
import { ArchiveView } from './archive-view.js';
import { EncodingMenu } from './encoding-menu.js';
import { PicturePage } from './picture-page.js';
import { PlayerBar } from './player-bar.js';
import { SheetsView } from './sheets-view.js';
import { StyledView } from './styled-view.js';
import { TextView } from './text-view.js';
import { ViewSwitcher } from './view-switcher.js';
import { factsOf, limitsOf, summaryOf, tagsOf, type Fact } from './wording.js';

/** Longer than the gap between the repeats of a held key, so that files passed are not read. */
const LOAD_DELAY = 90;
const SPINNER_DELAY = 300;

/** The parts that are made when a file first needs them. */
interface Parts {
  text?: TextView;
  styled?: StyledView;
  sheets?: SheetsView;
  picture?: PicturePage;
  archive?: ArchiveView;
  player?: PlayerBar;
  switcher?: ViewSwitcher;
  encodings?: EncodingMenu;
}

export class PreviewPane extends Gtk.Box {
  static {
    GObject.type_ensure(Adw.StatusPage.$gtype);
    GObject.type_ensure(Adw.Clamp.$gtype);
    GObject.registerClass(
      {
        GTypeName: 'FileTreePreviewPane',
        Template: resourceUri('ui/preview/preview-pane.ui'),
        InternalChildren: [
          ...['encodings', 'heading', 'title', 'summary', 'pages', 'limits', 'nothing', 'spinner'],
          ...['views', 'tags', 'details', 'icon', 'note', 'facts'],
        ],
      },
      this,
    );
  }

  declare private _heading: Gtk.Box;
  declare private _encodings: Gtk.MenuButton;
  declare private _title: Gtk.Label;
  declare private _summary: Gtk.Label;
  declare private _pages: Gtk.Stack;
  declare private _limits: Gtk.Label;
  declare private _nothing: Adw.StatusPage;
  declare private _spinner: Gtk.Spinner;
  declare private _views: Gtk.Box;
  declare private _tags: Gtk.Box;
  declare private _details: Gtk.ScrolledWindow;
  declare private _icon: Gtk.Image;
  declare private _note: Gtk.Label;
  declare private _facts: Gtk.Box;

  #wanted: (Request & { file: Gio.File }) | null = null;
  /** What was last chosen goes for the next files too, so that one can step through changes. */
  #preferredView?: View;
  #shownView: View | null = null;
  #parts: Parts = {};
  #partsScope = new Scope();
  #loading = new Scope();
  #askedAt = 0;
  #starter = new Timer(() => inBackground(this.#load()));
  #slow = new Timer(() => (this._spinner.spinning = true));

  get canPlay(): boolean {
    return this.#parts.player?.widget.visible ?? false;
  }

  /** The earlier file goes at once, and the new one follows. Asking for it again does nothing. */
  showFile(file: Gio.File | null, { match, changes }: Request = {}): void {
    const before = this.#wanted;
    const sameMatch = before?.match?.line === match?.line && before?.match?.text === match?.text;
    if (file && before?.file.equal(file) && sameMatch) {
      if (!before.changes !== !changes) this.reload();
      before.changes = changes;
      return;
    }

    this.#wanted = file && { file, match, changes, view: match ? undefined : this.#preferredView };
    this.#clear();
    this._heading.visible = file !== null;
    this._pages.visible_child = file ? this._spinner : this._nothing;
    if (!file) return;
    this._title.label = displayNameOf(file);
    this.#slow.start(SPINNER_DELAY);
    this.#starter.start(Math.abs(Date.now() - this.#askedAt) < 2 * LOAD_DELAY ? LOAD_DELAY : 0);
    this.#askedAt = Date.now();
  }

  /** For when the file has changed. What is shown stays until it can be replaced. */
  reload(): void {
    if (this.#wanted) this.#starter.start(3 * LOAD_DELAY);
  }

  togglePlaying(): void {
    this.#parts.player?.toggle();
  }

  /** Ends all work and lets go of the file. The pane can be used again afterwards. */
  release(): void {
    this.showFile(null);
    this.#parts.text?.release();
    this.#parts.encodings?.close();
    this.#partsScope.close();
    this.#parts = {};
    this.#partsScope = new Scope();
  }

  #clear(): void {
    this.#loading.close();
    this.#starter.stop();
    this.#stopSpinner();
    this._summary.label = '';
    for (const each of [this._limits, this._encodings, this._views, this._tags])
      each.visible = false;
    this.#clearPages();
  }

  #clearPages(): void {
    const { text, styled, sheets, picture, archive, player } = this.#parts;
    for (const page of [text, styled, sheets, picture, archive]) page?.clear();
    player?.show(null);
    this.#shownView = null;
  }

  #stopSpinner(): void {
    this.#slow.stop();
    this._spinner.spinning = false;
  }

  async #load(): Promise<void> {
    if (!this.#wanted) return;
    const { file, ...request } = this.#wanted;
    const loading = (this.#loading = this.#loading.renewed());
    const preview = await loadPreview(file, loading.cancellable, request);
    const { content, view } = preview;
    const library = content.kind === 'text' ? await TextView.loadLibrary() : null;
    if (loading.closed) return;

    this.#stopSpinner();
    const isSame = view === this.#shownView;
    if (!isSame) this.#clearPages();
    this.#shownView = view;
    const [name, type] =
      view === 'changes' ? [null, 'text/x-patch'] : [this._title.label, preview.contentType];
    const language = library?.LanguageManager.get_default().guess_language(name, type) ?? null;
    this._summary.label = summaryOf(preview, name ? language?.get_name() : undefined);
    this.#setLimits(limitsOf(content));
    this.#offerChoices(preview);
    fillWithFacts(this._tags, tagsOf(content));
    this.#parts.player?.show(null);
    if (content.kind === 'media') this.#player().show({ file: preview.file, content });

    if (content.kind === 'text' && library)
      this.#page('text', () => new TextView(library)).show(content, language, view !== 'changes');
    else if (content.kind === 'styled')
      this.#page('styled', (scope) => new StyledView(scope)).show(content.runs);
    else if (content.kind === 'sheets')
      this.#page('sheets', (scope) => new SheetsView(scope)).show(content.sheets);
    else if (content.kind === 'archive')
      this.#page('archive', (scope) => new ArchiveView(scope)).show(content.top);
    else if ('render' in content && content.pixels)
      this.#page('picture', (scope) => new PicturePage(scope)).show(
        content,
        this._title.label,
        isSame,
      );
    else this.#showDetails(preview);
  }

  #setLimits(text: string): void {
    this._limits.set({ label: text, visible: text !== '' });
  }

  /** Brings a page to the front. */
  #page<Name extends 'text' | 'styled' | 'sheets' | 'picture' | 'archive'>(
    name: Name,
    make: (scope: Scope) => NonNullable<Parts[Name]>,
  ): NonNullable<Parts[Name]> {
    const page = (this.#parts[name] ??= make(this.#partsScope)) as NonNullable<Parts[Name]>;
    if (!page.widget.get_parent()) {
      this._pages.add_child(page.widget);
      this.#partsScope.defer(() => this._pages.remove(page.widget));
    }
    this._pages.visible_child = page.widget;
    return page;
  }

  #player(): PlayerBar {
    if (this.#parts.player) return this.#parts.player;
    const scope = this.#partsScope;
    const player = (this.#parts.player = new PlayerBar(scope));
    this.insert_child_after(player.widget, this._pages);
    scope.defer(() => this.remove(player.widget));
    scope.listen(player.framed, (frame) => this.#parts.picture?.view.showFrame(frame));
    scope.listen(player.brokeOff, () => this.#setLimits(_('Playing broke off.')));
    return player;
  }

  #offerChoices({ content, views, view }: Preview): void {
    const choose = (choice: Request) => {
      if (this.#wanted) Object.assign(this.#wanted, choice);
      this.#starter.start(0);
    };
    const parts = this.#parts;
    parts.switcher ??= new ViewSwitcher(
      this._views,
      (chosen) => {
        this.#preferredView = chosen === 'text' || chosen === 'changes' ? chosen : undefined;
        choose({ view: chosen });
      },
      this.#partsScope,
    );
    parts.switcher.show(views, view);
    // Also for bytes that were not taken for text, since they may be that all the same.
    const isText = content.kind === 'text' && view === 'text';
    this._encodings.visible = isText || view === 'details';
    parts.encodings ??= new EncodingMenu(this._encodings, (encoding) =>
      choose({ encoding, view: 'text' }),
    );
    parts.encodings.show(isText ? content.encoding : null);
  }

  #showDetails(preview: Preview): void {
    const { content, contentType } = preview;
    if (contentType) this._icon.gicon = Gio.content_type_get_icon(contentType);
    else this._icon.icon_name = 'dialog-question-symbolic';
    this._note.label = (content.kind === 'other' && content.note) || '';
    this._note.visible = this._note.label !== '';
    fillWithFacts(this._facts, factsOf(preview));
    this._details.vadjustment.value = 0;
    this._pages.visible_child = this._details;
  }
}

function fillWithFacts(box: Gtk.Box, facts: Fact[]): void {
  for (let child; (child = box.get_first_child());) box.remove(child);
  for (const fact of facts) box.append(factRow(fact));
  box.visible = facts.length > 0;
}

function factRow([title, value]: Fact): Gtk.Box {
  const text = paragraph(value);
  text.set({ xalign: 1, justify: Gtk.Justification.RIGHT });
  return line(12, [new Gtk.Label({ label: title, yalign: 0, css_classes: ['dim-label'] }), text]);
}
