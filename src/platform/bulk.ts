/**
 * Loops over list models that run in C. Handing one `Gio.FileInfo` to JavaScript costs several
 * times more than listing the file did, so a big folder's items must never cross one by one.
 *
 * A `Gtk.FilterListModel` evaluates its filter once per item, in order, and a filter built from
 * XML can call C functions. These filters write to, or read from, a stream in memory.
 */
import GLib from 'gi://GLib';
import type GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';

import Gio from './gio.js';

const decoder = new TextDecoder();

const text = (value: string) => `<constant type="gchararray">${value}</constant>`;
/** Null for a stream call's cancellable, and for its error. */
const NULLS = '<constant type="glong">0</constant>'.repeat(2);

/** Calls `g_file_info_METHOD(item, attribute)`. */
const ask = (type: string, method: string, attribute: string) =>
  `<closure type="${type}" function="g_file_info_${method}">${text(attribute)}</closure>`;

/** Calls `name(object, ...args)` on one of the loop's objects. */
const call = (type: string, name: string, object: string, args: string) =>
  `<closure type="${type}" function="${name}" object="${object}" swapped="true">${args}</closure>`;

const write = (kind: 'byte' | 'string', value: string) =>
  call('gboolean', `g_data_output_stream_put_${kind}`, 'output', value + NULLS);

const writeAttribute = (name: string) =>
  write('string', ask('gchararray', 'get_attribute_as_string', name));

export interface Range {
  model: Gio.ListModel;
  start: number;
  count: number;
}

/** For each item, evaluates `steps` until one is false. */
function loop(range: Range, steps: string[], objects: Record<string, GObject.Object>): void {
  const builder = new Gtk.Builder({ scope: new Gtk.BuilderCScope() });
  for (const [id, object] of Object.entries(objects)) builder.expose_object(id, object);
  const filters = steps.map(
    (step) =>
      `<child><object class="GtkBoolFilter"><property name="expression">${step}</property></object></child>`,
  );
  builder.add_from_string(
    `<interface><object class="GtkEveryFilter" id="steps">${filters.join('')}</object></interface>`,
    -1,
  );
  const slice = Gtk.SliceListModel.new(range.model, range.start, range.count);
  const pass = Gtk.FilterListModel.new(slice, builder.get_object<Gtk.Filter>('steps'));
  // Or they would go on following the model until they are collected.
  pass.set_model(null);
  slice.set_model(null);
}

function capture(range: Range, steps: string[]): Uint8Array {
  const memory = Gio.MemoryOutputStream.new_resizable();
  const output = Gio.DataOutputStream.new(memory);
  loop(range, steps, { output });
  output.close(null);
  return memory.steal_as_bytes().toArray();
}

/** For each `Gio.FileInfo` in a range: its name in printable ASCII, then its type as one byte. */
export function readNames(range: Range): Uint8Array {
  return capture(range, [
    writeAttribute('standard::name'),
    write('byte', ask('guint', 'get_attribute_uint32', 'standard::type')),
  ]);
}

/** One attribute of each `Gio.FileInfo` in a range, as text; empty where it is missing. */
export function readAttribute(range: Range, attribute: string): string[] {
  const all = capture(range, [
    write('byte', '<constant type="guint">0</constant>'),
    ask('gboolean', 'has_attribute', attribute),
    writeAttribute(attribute),
  ]);
  return decoder.decode(all).split('\0').slice(1);
}

export function removeAttribute(range: Range, attribute: string): void {
  loop(range, [ask('gboolean', 'remove_attribute', attribute)], {});
}

/** Appends the `Gio.FileInfo`s at `positions` of `source` to `store`. */
export function appendItems(
  store: Gio.ListStore,
  source: Gio.ListModel,
  positions: number[],
): void {
  const bytes = new GLib.Bytes(new Uint8Array(Uint32Array.from(positions).buffer));
  const input = Gio.DataInputStream.new(Gio.MemoryInputStream.new_from_bytes(bytes));
  input.set_byte_order(Gio.DataStreamByteOrder.HOST_ENDIAN);

  const position = call('guint', 'g_data_input_stream_read_uint32', 'input', NULLS);
  const item = call('GFileInfo', 'g_list_model_get_item', 'source', position);
  store.freeze_notify();
  loop(
    { model: source, start: 0, count: positions.length },
    [call('gboolean', 'g_list_store_append', 'store', item)],
    { input, source, store },
  );
  store.thaw_notify();
  input.close(null);
}
