// Reads windows as a screen reader does, straight over the accessibility bus.
import GLib from 'gi://GLib';

import Gio, { callAsync } from '../../src/platform/gio.js';

const STATES = {
  active: 1,
  checked: 4,
  editable: 7,
  expandable: 9,
  expanded: 10,
  focusable: 11,
  focused: 12,
  pressed: 20,
  selected: 23,
  sensitive: 24,
  visible: 30,
};
const ACCESSIBLE = 'org.a11y.atspi.Accessible';

const PROPERTIES = 'org.freedesktop.DBus.Properties';
const LABELLED_BY = 2;

let bus;

function replyOn(connection, name, path, iface, method, parameters = null) {
  // So is the parent of a widget that has just been removed. GIO would never answer.
  if (!Gio.dbus_is_name(name)) return Promise.reject(new Error('there is no such object'));
  return callAsync(
    (done) => connection.call(name, path, iface, method, parameters, null, 0, 20_000, null, done),
    (result) => connection.call_finish(result),
  );
}

export const callOn = async (...call) => (await replyOn(...call)).recursiveUnpack()[0];

// Tests spend most of their time here. GJS packs and unpacks variants slowly, so questions are made
// once, and simple answers are read from their printed form.
const property = (name) => new GLib.Variant('(ss)', [ACCESSIBLE, name]);
const NAME = property('Name');
const DESCRIPTION = property('Description');
const PARENT = property('Parent');
const IN_WINDOW = new GLib.Variant('(u)', [1]);
const numbersIn = (printed) => printed.match(/-?\d+/g).map(Number);

/** By address. A widget keeps its role for life. */
const roles = new Map();

const HAS_NO_PARTS = /^(label|image|separator)$/;
/** No tree and no dialog lies in these. */
const IS_CONTROL = /label|image|button|text|entry|search|menu|list|scroll bar|separator|page tab$/;

/** A list that gains what programs ask a screen reader to say, until the test ends. */
export async function announcements({ defer }) {
  await Accessible.desktop();
  const heard = [];
  const listener = bus.signal_subscribe(
    null,
    'org.a11y.atspi.Event.Object',
    'Announcement',
    null,
    null,
    Gio.DBusSignalFlags.NONE,
    (...args) => heard.push(args.at(-1).recursiveUnpack()[3]),
  );
  defer(() => bus.signal_unsubscribe(listener));
  return heard;
}

export class Accessible {
  constructor([name, path]) {
    this.address = [name, path];
  }

  static async desktop() {
    if (!bus) {
      const address = await callOn(
        Gio.DBus.session,
        'org.a11y.Bus',
        '/org/a11y/bus',
        'org.a11y.Bus',
        'GetAddress',
      );
      const { AUTHENTICATION_CLIENT, MESSAGE_BUS_CONNECTION } = Gio.DBusConnectionFlags;
      bus = Gio.DBusConnection.new_for_address_sync(
        address,
        AUTHENTICATION_CLIENT | MESSAGE_BUS_CONNECTION,
        null,
        null,
      );
    }
    return new Accessible(['org.a11y.atspi.Registry', '/org/a11y/atspi/accessible/root']);
  }

  call(iface, method, parameters) {
    return callOn(bus, ...this.address, iface, method, parameters);
  }

  async #printed(iface, method, parameters) {
    return (await replyOn(bus, ...this.address, iface, method, parameters)).print(false);
  }

  async #text(question) {
    const reply = await replyOn(bus, ...this.address, PROPERTIES, 'Get', question);
    const plain = /^\(<'([^\\]*)'>,\)$/s.exec(reply.print(false));
    return plain ? plain[1] : reply.recursiveUnpack()[0];
  }

  name() {
    return this.#text(NAME);
  }

  async #label() {
    const labels = (await this.call(ACCESSIBLE, 'GetRelationSet')).find(
      ([type]) => type === LABELLED_BY,
    );
    return labels ? new Accessible(labels[1][0]).text() : '';
  }

  description() {
    return this.#text(DESCRIPTION);
  }

  async role() {
    const key = this.address.join();
    if (!roles.has(key)) roles.set(key, await this.call(ACCESSIBLE, 'GetRoleName'));
    return roles.get(key);
  }

  async text() {
    const text = (end) =>
      this.call('org.a11y.atspi.Text', 'GetText', new GLib.Variant('(ii)', [0, end]));
    // In a field, GTK 4.8 takes an end of -1 for the start.
    return (await text(-1)) || text(1000);
  }

  async states() {
    const [bits] = numbersIn(await this.#printed(ACCESSIBLE, 'GetState'));
    return Object.fromEntries(
      Object.entries(STATES).map(([name, bit]) => [name, !!(bits & (1 << bit))]),
    );
  }

  async parent() {
    return new Accessible(await this.call(PROPERTIES, 'Get', PARENT));
  }

  async children() {
    const printed = await this.#printed(ACCESSIBLE, 'GetChildren');
    return Array.from(
      printed.matchAll(/'([^']*)', '([^']*)'/g),
      (found) => new Accessible(found.slice(1)),
    );
  }

  /** Relative to its window. */
  async bounds() {
    const printed = await this.#printed('org.a11y.atspi.Component', 'GetExtents', IN_WINDOW);
    const [x, y, width, height] = numbersIn(printed);
    return { x, y, width, height };
  }

  /** As `descendants`, but quicker: it has no names, and leaves out what controls hold. */
  async outline(isLeaf) {
    const found = await Promise.all(
      (await this.children()).map(async (node) => {
        const item = { node, role: await node.role() };
        return isLeaf(item) || IS_CONTROL.test(item.role)
          ? [item]
          : [item, ...(await node.outline(isLeaf))];
      }),
    );
    return found.flat();
  }

  /** All below it with their roles and names, but nothing below those for which `isLeaf` holds. */
  async descendants(isLeaf = () => false) {
    const found = await Promise.all(
      (await this.children()).map(async (node) => {
        const [role, name] = await Promise.all([node.role(), node.name()]);
        // GTK 4.18 names a menu item only through the label that it points to.
        const item = {
          node,
          role,
          name: name || (/menu item/.test(role) ? await node.#label() : ''),
        };
        return isLeaf(item) || HAS_NO_PARTS.test(role)
          ? [item]
          : [item, ...(await node.descendants(isLeaf))];
      }),
    );
    return found.flat();
  }
}
