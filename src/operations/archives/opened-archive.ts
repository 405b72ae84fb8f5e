/** Lists and unpacks one archive. It learns on the way what that needs: a password, 7-Zip, or new names. */
import { type Plan, planNames } from '../../files/archive/names.js';
import { sevenZipProgram } from '../../files/archive/seven-zip-program.js';
import { type ArchiveEntry, type Fault, Faulted, type Format } from '../../files/archive/types.js';
import { archiveStem } from '../../files/archive/volume-names.js';
import { explainFault } from '../../files/archive/wording.js';
import { childOf, idOf } from '../../files/identity.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { makeFolder, statTarget } from '../disk/disk.js';
import { discard } from '../disk/staging.js';
import type { JobContext } from '../jobs/job-context.js';
import { Refusal } from '../types.js';
import { type Opening, type Report, keyOfEntry } from './protocol.js';
import { runOrder } from './run.js';
import { removeAfterExit } from './watchdog.js';

/** The user gave none. */
export class NoPassword extends Error {}

export class OpenedArchive {
  /** Once it has been listed. */
  entries: ArchiveEntry[] = [];
  #plan: Plan | undefined;
  #opening: Opening;
  #format: Format | undefined;
  /** Why libarchive gave up, which says more than 7-Zip does if that gives up too. */
  #firstFault: Fault | undefined;

  constructor(readonly file: Gio.File) {
    this.#opening = { uri: file.get_uri() };
  }

  list(work: JobContext): Promise<Plan> {
    return this.#insist(work, null, () => this.#list(work));
  }

  /** Into a new folder in the stage. `wanted` are places in the listing. */
  unpack(work: JobContext, stage: Gio.File, room: number | null, wanted?: number[]) {
    const folder = childOf(stage, 'contents');
    let needsPlan = false;
    return this.#insist(work, room, async (earlier) => {
      if (earlier) await discard(folder);
      needsPlan ||= earlier?.reason === 'names';
      // 7-Zip may list other entries than libarchive has.
      if (needsPlan) await this.#list(work);
      if (this.#opening.password !== undefined) await removeAfterExit(stage);
      await makeFolder(folder, work.cancellable);
      const order = {
        ...this.#opening,
        plan: this.#plan,
        wanted: wanted?.map((index): [number, string] => [index, keyOfEntry(this.entries[index])]),
        room,
      };
      const end = await runOrder(work, { task: 'unpack', ...order }, folder, (report) =>
        this.#note(report),
      );
      return { folder, ...end };
    });
  }

  async #list(work: JobContext): Promise<Plan> {
    const entries: ArchiveEntry[] = [];
    await runOrder(work, { task: 'list', ...this.#opening }, undefined, (report) => {
      this.#note(report);
      entries.push(...(report.entries ?? []));
    });
    if (entries.every(({ kind, path }) => kind === 'folder' && /^[./]*$/.test(path)))
      throw new Faulted({ reason: 'empty' });
    this.#plan = await planNames(entries, this.#format ?? 'tar', archiveStem(idOf(this.file)));
    this.entries = entries;
    return this.#plan;
  }

  #note({ format }: Report): void {
    this.#format = format ?? this.#format;
  }

  /** Repeats a step for as long as there is another way to try. It is told what the last try lacked. */
  async #insist<T>(work: JobContext, room: number | null, step: (earlier?: Fault) => Promise<T>) {
    if ((await statTarget(this.file)).kind !== 'file')
      throw new Refusal(_('It is not an ordinary file.'));
    for (let fault: Fault | undefined; ;) {
      try {
        return await step(fault);
      } catch (error) {
        if (!(error instanceof Faulted)) throw error;
        fault = error.fault;
      }
      if (await this.#remedy(work, fault)) continue;
      throw new Refusal(
        explainFault((fault.reason === 'unknown' && this.#firstFault) || fault, room),
      );
    }
  }

  async #remedy(work: JobContext, fault: Fault): Promise<boolean> {
    const { reason } = fault;
    const opening = this.#opening;
    if (reason === 'names') return !this.#plan;
    if (reason === 'password') {
      const password = await work.askPassword(this.file, opening.password !== undefined);
      if (password === null) throw new NoPassword();
      // Damage can look like a wrong password. Whoever gives the same one again is sure of it.
      if (password === opening.password)
        throw new Refusal(
          explainFault({ reason: 'damaged or wrong password', detail: 'Decryption failed' }),
        );
      opening.password = password;
      return true;
    }
    // libarchive calls some sound archives of these formats damaged.
    const isDoubtful = reason === 'damaged' && /^(rar5?|7z|cab|iso)$/.test(this.#format ?? '');
    const mayHelp = isDoubtful || ['encrypted', 'method', 'unknown'].includes(reason);
    if (!mayHelp || opening.usesSevenZip || !sevenZipProgram()) return false;
    this.#firstFault = fault;
    opening.usesSevenZip = true;
    return true;
  }
}
