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

const LABELLED_BY = 2;

let bus;

export async function callOn(connection, name, path, iface, method, parameters = null) {
  const reply = await callAsync(
    (done) => connection.call(name, path, iface, method, parameters, null, 0, 20_000, null, done),
    (result) => connection.call_finish(result),
  );
  return reply.recursiveUnpack()[0];
}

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

  #property(name) {
    return this.call(
      'org.freedesktop.DBus.Properties',
      'Get',
      new GLib.Variant('(ss)', [ACCESSIBLE, name]),
    );
  }

  name() {
    return this.#property('Name');
  }

  async #label() {
    const labels = (await this.call(ACCESSIBLE, 'GetRelationSet')).find(
      ([type]) => type === LABELLED_BY,
    );
    return labels ? new Accessible(labels[1][0]).text() : '';
  }

  description() {
    return this.#property('Description');
  }

  role() {
    return this.call(ACCESSIBLE, 'GetRoleName');
  }

  text() {
    return this.call('org.a11y.atspi.Text', 'GetText', new GLib.Variant('(ii)', [0, -1]));
  }

  async states() {
    const [bits] = await this.call(ACCESSIBLE, 'GetState');
    return Object.fromEntries(
      Object.entries(STATES).map(([name, bit]) => [name, !!(bits & (1 << bit))]),
    );
  }

  async parent() {
    return new Accessible(await this.#property('Parent'));
  }

  async children() {
    return (await this.call(ACCESSIBLE, 'GetChildren')).map((address) => new Accessible(address));
  }

  /** Relative to its window. */
  async bounds() {
    const [x, y, width, height] = await this.call(
      'org.a11y.atspi.Component',
      'GetExtents',
      new GLib.Variant('(u)', [1]),
    );
    return { x, y, width, height };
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
        return isLeaf(item) ? [item] : [item, ...(await node.descendants(isLeaf))];
      }),
    );
    return found.flat();
  }
}
