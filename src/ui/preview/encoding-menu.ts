import GLib from 'gi://GLib';
import type Gtk from 'gi://Gtk?version=4.0';

import { ENCODINGS, type Encoding } from '../../files/encoding.js';
import Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { Scope } from '../../platform/scope.js';
import { namedMenu } from '../widgets.js';

function titleOf(encoding: Encoding): string {
  const central = _('Central European');
  const cyrillic = _('Cyrillic');
  const japanese = _('Japanese');
  const scripts: Partial<Record<Encoding, string>> = {
    'Windows-1252': _('Western'),
    'Windows-1250': central,
    'ISO-8859-2': central,
    'Windows-1257': _('Baltic'),
    'Windows-1254': _('Turkish'),
    'Windows-1251': cyrillic,
    'KOI8-U': cyrillic,
    IBM866: cyrillic,
    IBM855: cyrillic,
    'ISO-8859-5': cyrillic,
    MacCyrillic: cyrillic,
    'Windows-1253': _('Greek'),
    'Windows-1255': _('Hebrew'),
    'Windows-1256': _('Arabic'),
    'Windows-874': _('Thai'),
    'Shift-JIS': japanese,
    'EUC-JP': japanese,
    'ISO-2022-JP': japanese,
    GBK: _('Simplified Chinese'),
    Big5: _('Traditional Chinese'),
    'EUC-KR': _('Korean'),
  };
  return scripts[encoding] ? `${scripts[encoding]} (${encoding})` : encoding;
}

/** The button that names a text's encoding, and offers the others. */
export class EncodingMenu {
  #scope = new Scope();
  #action = Gio.SimpleAction.new_stateful(
    'encoding',
    GLib.VariantType.new('s'),
    GLib.Variant.new_string(''),
  );

  constructor(
    private readonly button: Gtk.MenuButton,
    onChosen: (encoding: Encoding) => void,
  ) {
    const group = new Gio.SimpleActionGroup();
    group.add_action(this.#action);
    button.insert_action_group('preview', group);
    this.#scope.connect(this.#action, 'activate', (_action, name) =>
      onChosen(name?.unpack() as Encoding),
    );
    // Its items would take a while to make at each first preview.
    button.set_create_popup_func(() => {
      if (button.menu_model) return;
      const menu = new Gio.Menu();
      for (const each of ENCODINGS) menu.append(titleOf(each), `preview.encoding::${each}`);
      button.set_menu_model(menu);
    });
    this.#scope.defer(() => button.set_create_popup_func(null));
  }

  /** Null for a file that is not shown as text. */
  show(encoding: Encoding | null): void {
    this.#action.set_state(GLib.Variant.new_string(encoding ?? ''));
    this.button.label = encoding ?? _('Read as Text');
    const name = encoding ? format(_('Encoding: %s'), encoding) : this.button.label;
    namedMenu(this.button, name);
  }

  close(): void {
    this.#scope.close();
  }
}
