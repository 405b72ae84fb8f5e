import { can } from '../../files/location.js';
import { requireResponse } from '../../files/walk/responding.js';
import { outermost } from '../../operations/jobs/queue.js';
import { causeOf, inBackground, isCancelled } from '../../platform/errors.js';
import { infoOf } from '../../platform/files.js';
import Gio from '../../platform/gio.js';
import { Timer, unlessCancelled } from '../../platform/schedule.js';
import { Signal } from '../../platform/signal.js';
import { addTotals, noTotals, type Totals } from '../../sizes/folder-node.js';
import { Measurement } from '../../sizes/measurement.js';

const ATTRIBUTES = 'standard::type,standard::size,standard::allocated-size,unix::mode';

/** The permissions that all of some items have, and that any has. */
export interface Modes {
  all: number;
  any: number;
}

/** The sizes and permissions of some items, as Properties shows them. No link is followed. */
export class PropertiesModel {
  readonly changed = new Signal();
  /** Resolves when the items themselves are known. Their contents are measured after that. */
  readonly listed: Promise<void>;
  /** Those that have permissions of their own. */
  readonly changeable: Gio.File[] = [];
  isPartial = true;
  problem: string | null = null;

  #modes = new Map<Gio.File, number>();
  #folders = new Set<Gio.File>();
  #totals = noTotals();
  #measuring: Measurement | null = null;
  #notifier = new Timer(() => this.changed.emit());

  constructor(
    private readonly files: Gio.File[],
    private readonly cancellable: Gio.Cancellable,
  ) {
    const items = this.#read(files);
    this.listed = items.then((infos) => {
      for (const [file, info] of infos) {
        const type = info.get_attribute_uint32('standard::type');
        const isLink = type === Gio.FileType.SYMBOLIC_LINK;
        if (type === Gio.FileType.DIRECTORY) this.#folders.add(file);
        if (!isLink && info.has_attribute('unix::mode') && can('write', file))
          this.changeable.push(file);
      }
      this.#noteModes(infos);
    });
    inBackground(items.then((infos) => this.#measure(infos)));
  }

  get totals(): Totals {
    const totals = { ...this.#totals };
    if (this.#measuring) addTotals(totals, this.#measuring.total);
    return totals;
  }

  get hasFolders(): boolean {
    return this.#folders.size > 0;
  }

  isFolder(file: Gio.File): boolean {
    return this.#folders.has(file);
  }

  modesOf(files: Gio.File[]): Modes {
    const modes = files.flatMap((file) => this.#modes.get(file) ?? []);
    return {
      all: modes.reduce((a, b) => a & b, modes[0] ?? 0),
      any: modes.reduce((a, b) => a | b, 0),
    };
  }

  async readModes(): Promise<void> {
    this.#noteModes(await this.#read(this.changeable));
  }

  async #read(files: Gio.File[]): Promise<Map<Gio.File, Gio.FileInfo>> {
    const infos = new Map<Gio.File, Gio.FileInfo>();
    for (const file of files) {
      try {
        await requireResponse(file);
        infos.set(file, await infoOf(file, ATTRIBUTES, this.cancellable));
      } catch (error) {
        if (isCancelled(error)) throw error;
        this.problem = causeOf(error);
      }
    }
    return infos;
  }

  #noteModes(infos: Map<Gio.File, Gio.FileInfo>): void {
    this.#modes.clear();
    for (const [file, info] of infos)
      this.#modes.set(file, info.get_attribute_uint32('unix::mode'));
  }

  async #measure(infos: Map<Gio.File, Gio.FileInfo>): Promise<void> {
    const totals = this.#totals;
    for (const file of await outermost([...infos.keys()])) {
      const info = infos.get(file) as Gio.FileInfo;
      this.cancellable.set_error_if_cancelled();
      if (info.get_attribute_uint32('standard::type') === Gio.FileType.DIRECTORY) {
        if (this.files.length > 1) totals.folders++;
        await this.#measureFolder(file);
      } else {
        totals.files++;
        totals.length += info.get_attribute_uint64('standard::size');
        totals.bytes += info.get_attribute_uint64('standard::allocated-size');
      }
    }
    this.isPartial = this.problem !== null;
    this.#notifier.stop();
    this.changed.emit();
  }

  async #measureFolder(folder: Gio.File): Promise<void> {
    const measurement = (this.#measuring = new Measurement(folder));
    measurement.changed.connect(() => this.#notifier.start(100));
    try {
      await unlessCancelled(measurement.finished, this.cancellable);
    } finally {
      measurement.stop();
    }
    this.#measuring = null;
    addTotals(this.#totals, measurement.total);
    const gaps = measurement.nodeOf(folder.get_uri())?.coverage.describe() ?? [];
    this.problem ??= measurement.problem ?? (gaps.join(', ') || null);
  }
}
