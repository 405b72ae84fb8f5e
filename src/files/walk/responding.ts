/**
 * Asks whether mounts answer, from another process. A thread of ours that called one that does not
 * would be lost to GIO's pool, and could keep the program from ending.
 */
import { ioError } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { Timer } from '../../platform/schedule.js';
import { Signal } from '../../platform/signal.js';
import { runProgram } from '../../platform/subprocess.js';
import { commandOf } from '../command.js';
import { childOf, fileAt, idOf, localPathOf } from '../identity.js';
import { type Mount, mountOf, readMounts } from '../mounts.js';
import type { NameId } from '../names.js';
import { linkTargetOf, resolvedPathOf } from '../path-resolver.js';
import { isPathWithin, lastName, parentPath } from '../paths.js';
import { notResponding } from './coverage.js';
import { isNetwork, mayHang } from './policy.js';

/** These are in milliseconds. */
const PATIENCE = 1500;
const LONGEST_TRUST = 30_000;
const TABLE_LIFE = 500;
/** An answer holds this many times as long as it took, so that a slow drive can be used too. */
const TRUST_FACTOR = 10;
const MAX_LINKS = 8;

interface Probe {
  path: NameId;
  answers: Promise<boolean>;
  isOverdue: boolean;
  expires: number;
  /** The files that were refused because of it, by URI. */
  refused: Map<string, Gio.File>;
}

/** A mount point that was found silent can be used again. */
export const respondsAgain = new Signal<[Gio.File]>();

const probes = new Map<string, Probe>();

function startProbe({ path }: Mount): Probe {
  let settle: (answers: boolean) => void;
  const probe: Probe = {
    path,
    answers: new Promise((resolve) => (settle = resolve)),
    isOverdue: false,
    expires: Infinity,
    refused: new Map(),
  };
  const patience = new Timer(() => {
    probe.isOverdue = true;
    settle(false);
  });
  const started = Date.now();
  const onEnd = () => {
    patience.stop();
    settle(true);
    probe.answers = Promise.resolve(true);
    probe.isOverdue = false;
    probe.expires = Date.now() + Math.min((Date.now() - started) * TRUST_FACTOR, LONGEST_TRUST);
    for (const file of probe.refused.values()) respondsAgain.emit(file);
  };
  patience.start(PATIENCE);
  // An error is an answer too. Asking for emptiness gets past the kernel's cache of attributes.
  runProgram(commandOf(['find', path, '-maxdepth', '0', '-empty'])).then(onEnd, onEnd);
  return probe;
}

/** One process waits for a mount, however often it is asked about. */
function probeOf(mount: Mount): Probe {
  const key = `${mount.device} ${mount.path}`;
  let probe = probes.get(key);
  if (!probe || Date.now() >= probe.expires) {
    probe = startProbe(mount);
    probes.set(key, probe);
  }
  return probe;
}

export async function responds(mount: Mount): Promise<boolean> {
  return !mayHang(mount) || probeOf(mount).answers;
}

/** Whether any mount is known not to answer. A link that is followed may lead into it. */
export const isAnyMountSilent = () => [...probes.values()].some((probe) => probe.isOverdue);

let table: { mounts: Promise<Mount[]>; readAt: number } | undefined;

/** Every row on screen asks, so the table is kept for a moment. */
function mountsThatMayHang(): Promise<Mount[]> {
  if (!table || Math.abs(Date.now() - table.readAt) > TABLE_LIFE) {
    const mounts = readMounts().then(
      (all) => all.filter(mayHang),
      () => [],
    );
    table = { mounts, readAt: Date.now() };
  }
  return table.mounts;
}

/** Whether a local file, or what it links to, lies on a server in truth. */
export async function isOnNetwork(file: Gio.File): Promise<boolean> {
  if (!(await mountsThatMayHang()).some(isNetwork)) return false;
  const mount = mountOf(await readMounts(), await resolvedPathOf(file, null));
  return mount !== undefined && isNetwork(mount);
}

/** As `isAnyMountSilent`, but it asks them all first. */
export async function findSilentMount(): Promise<boolean> {
  return (await Promise.all((await mountsThatMayHang()).map(responds))).includes(false);
}

/** Whether a file is a link that leads, perhaps by others, into a mount that is known to be silent. */
async function leadsIntoSilence(file: Gio.File): Promise<boolean> {
  const silent = [...probes.values()].filter((probe) => probe.isOverdue);
  if (silent.length === 0 || localPathOf(file) === null) return false;
  for (let links = 0; links < MAX_LINKS; links++) {
    const target = await linkTargetOf(file, null).catch(() => null);
    const parent = file.get_parent();
    if (target === null || !parent) break;
    file = target.startsWith('/')
      ? fileAt(target)
      : childOf(fileAt(await resolvedPathOf(parent, null)), target);
    if (silent.some(({ path }) => isPathWithin(localPathOf(file) ?? '', path))) return true;
  }
  return false;
}

/** Whether a file is the top of a mount that does not answer. Ask before touching one that may be. */
export async function isSilent(file: Gio.File): Promise<boolean> {
  const mounts = await mountsThatMayHang();
  if (mounts.length === 0) return false;
  const name = idOf(file);
  const namesakes = mounts.filter(({ path }) => lastName(path) === name);
  const parent = namesakes.length > 0 && localPathOf(file) !== null && file.get_parent();
  if (!parent) return false;
  const around = await resolvedPathOf(parent, null);
  const mount = namesakes.find(({ path }) => parentPath(path) === around);
  const probe = mount && probeOf(mount);
  if (!probe || (await probe.answers)) return false;
  probe.refused.set(file.get_uri(), file);
  return true;
}

const timedOut = () => ioError(Gio.IOErrorEnum.TIMED_OUT, notResponding().cause);

export async function requireResponse(file: Gio.File): Promise<void> {
  if (await isSilent(file)) throw timedOut();
}

/** For calls that follow links. */
export async function requireTargetResponse(file: Gio.File): Promise<void> {
  if ((await isSilent(file)) || (await leadsIntoSilence(file))) throw timedOut();
}

/** Whether a mount directly in a folder does not answer. Only names can be listed there. */
export async function holdsSilentMount(folder: Gio.File): Promise<boolean> {
  const mounts = await mountsThatMayHang();
  if (mounts.length === 0 || localPathOf(folder) === null) return false;
  const place = await resolvedPathOf(folder, null);
  const inside = mounts.filter(({ path }) => parentPath(path) === place);
  return (await Promise.all(inside.map(responds))).includes(false);
}
