/** Runs other programs: streams their output, pauses them, kills them on cancellation, and reaps them. */
import GLib from 'gi://GLib';

import { concatBytes, decodeLossless, encodeLossless } from './bytes.js';
import { Explanation } from './errors.js';
import Gio from './gio.js';
import { _, format } from './i18n.js';
import { widenPipe } from './native.js';
import { type Pause, pauseOf } from './pause.js';
import { sleep } from './schedule.js';

/** Larger reads save no time, and cost memory. */
const READ_SIZE = 1 << 16;
/** After this many reads, a program's pipe is enlarged. */
const MANY_READS = 8;

// A shell enters the folder, because GJS cannot pass a path that is not UTF-8, and because
// spawning into a folder on a hanging mount would block. The path reaches it as data only.
const ENTER_FOLDER = 'folder=$(printf "%b/" "$1") && shift && cd -- "$folder" && exec "$@"';

// For the same reason, this turns each word from octal escapes into bytes.
const WITH_RAW_BYTES = [
  '/bin/sh',
  '-c',
  'for word; do shift; word=$(printf "%b/" "$word"); set -- "$@" "${word%/}"; done; exec "$@"',
  'file-tree',
];

// A killed program cannot remove its temporary files, so a shell that outlives it does.
const WITH_OWN_TMP = [
  '/bin/sh',
  '-c',
  `stop=; trap 'stop=1; kill -KILL $!' HUP INT TERM; trap : PIPE
   own=$(mktemp -d) && export TMPDIR="$own"
   exec 3<&0; "$@" <&3 3<&- &
   [ -z "$stop" ] || kill -KILL $!
   wait $!; status=$?
   trap '' HUP INT TERM; wait; rm -rf -- "$own"; exit $status`,
  'file-tree',
];
const SIGTERM = 15;

// A stopped program would never notice that we have ended. So a shell stops and continues it, with
// the programs that it has started, and kills them when its own input ends while they are stopped.
const BRAKE = `trap '' HUP INT QUIT TERM
  stop() {
    kill -STOP "$1" || return
    stopped="$stopped $1"
    for child in $(cat /proc/"$1"/task/*/children); do stop "$child"; done
  }
  stopped=
  while read -r order; do
    if [ "$order" = stop ]; then stop "$1"; else kill -CONT $stopped; stopped=; fi
  done
  kill -KILL $stopped`;

/**
 * Lines that tell of no failure: a program's warnings, as Ubuntu 24.04's `cp` gives for `-n`, and
 * what the loader says before every program while `LD_PRELOAD` names a missing library.
 */
const WARNINGS = /^([^\s:]+: warning: .*|ERROR: ld\.so: .*: ignored\.)(\n|$)/gm;

export interface ProgramOptions {
  /** It makes temporary files, which must go with it. */
  hasTemporaryFiles?: boolean;
  /** A local folder to run in. */
  folder?: Gio.File;
  /** Variables to set, or with null to unset. */
  env?: Record<string, string | null>;
  input?: Uint8Array;
  /** If it has a `Pause`, the program stands still during that. */
  cancellable?: Gio.Cancellable | null;
  /** The byte that ends a record of standard output: NUL unless told. With null, output comes as it is read. */
  separator?: number | null;
  /** Gets whole lines of standard error, but for warnings, in place of the result's `errors`. */
  onErrors?: Consumer;
}

/** Gets one or more whole records with their separators, decoded by `decodeLossless`. */
export type Consumer = (records: string) => void | Promise<void>;

export interface ProgramResult {
  /** The exit status, or -1 if a signal ended it. */
  status: number;
  /** The beginning of standard error, without warnings. */
  errors: string;
}

export function hasProgram(name: string): boolean {
  return GLib.find_program_in_path(name) !== null;
}

export const notInstalled = (name: string) => format(_('The program “%s” is not installed.'), name);

/** Throws a message that names the first of these programs that is missing. */
export function requireInstalled(...names: string[]): void {
  const missing = names.find((name) => !hasProgram(name));
  if (missing) throw new Explanation(notInstalled(missing));
}

const running = new Set<() => void>();

/** For the application's last moment, when nothing will wait for a cancellation to arrive. */
export function killAllPrograms(): void {
  for (const kill of running) kill();
}

/** Rejects with a cancellation error when cancelled, and with whatever `onOutput` throws. */
export function streamProgram(
  argv: string[],
  options: ProgramOptions,
  onOutput: Consumer,
): Promise<ProgramResult> {
  return streamProgramBytes(argv, options, (records) => onOutput(decodeLossless(records)));
}

/** Starts a program that ends with us at the latest. `kill` must be called, even if it has ended. */
export function startChild(argv: string[], options: ProgramOptions, pipes: Gio.SubprocessFlags) {
  const { hasTemporaryFiles } = options;
  requireInstalled(argv[0]);
  // To close descriptors GLib has to fork, which is a pause that grows with our memory.
  const flags = Gio.SubprocessFlags.INHERIT_FDS | pipes;
  const child = spawn(hasTemporaryFiles ? [...WITH_OWN_TMP, ...argv] : argv, options, flags);
  const kill = () => {
    running.delete(kill);
    // GIO reaps the child.
    if (hasTemporaryFiles) child.send_signal(SIGTERM);
    else child.force_exit();
  };
  running.add(kill);
  return { child, kill };
}

/** Gives what must be called once the program has ended. */
function stopDuring(pause: Pause, child: Gio.Subprocess): () => void {
  let orders: Gio.OutputStream | null | undefined;
  const disconnect = pause.follow((isStopped) => {
    const pid = child.get_identifier();
    if (pid === null) return;
    const { INHERIT_FDS, STDIN_PIPE, STDOUT_SILENCE, STDERR_SILENCE } = Gio.SubprocessFlags;
    const flags = INHERIT_FDS | STDIN_PIPE | STDOUT_SILENCE | STDERR_SILENCE;
    orders ??= spawn(['/bin/sh', '-c', BRAKE, 'brake', pid], {}, flags).get_stdin_pipe();
    orders?.write_all(new TextEncoder().encode(isStopped ? 'stop\n' : 'go\n'), null);
  });
  return () => {
    disconnect();
    orders?.close(null);
  };
}

type BytesConsumer = (records: Uint8Array) => void | Promise<void>;

export async function streamProgramBytes(
  argv: string[],
  options: ProgramOptions,
  onOutput: BytesConsumer,
): Promise<ProgramResult> {
  const { cancellable = null, input, separator = 0 } = options;
  const pause = pauseOf(cancellable);
  if (pause?.isOn) await pause.wait();
  cancellable?.set_error_if_cancelled();
  const { STDIN_PIPE, STDOUT_PIPE, STDERR_PIPE } = Gio.SubprocessFlags;
  const pipes = STDOUT_PIPE | STDERR_PIPE | (input ? STDIN_PIPE : 0);
  const { child, kill } = startChild(argv, options, pipes);
  const release = pause && stopDuring(pause, child);
  const stdin = child.get_stdin_pipe();
  let errors = '';
  const onErrors = options.onErrors ?? ((lines) => void (errors = (errors + lines).slice(0, 4096)));
  try {
    await Promise.all([
      readRecords(child.get_stdout_pipe(), separator, cancellable, onOutput),
      readRecords(child.get_stderr_pipe(), 0x0a, cancellable, (lines) => {
        const complaints = decodeLossless(lines).replace(WARNINGS, '');
        if (complaints) return onErrors(complaints);
      }),
      input && writeInput(stdin, input, cancellable).then(() => stdin?.close(null)),
      child.wait_async(cancellable),
    ]);
    return { status: child.get_if_exited() ? child.get_exit_status() : -1, errors };
  } finally {
    release?.();
    kill();
  }
}

/** For programs whose whole output is small. */
export async function runProgram(
  argv: string[],
  options: ProgramOptions = {},
): Promise<ProgramResult & { output: string }> {
  let output = '';
  const result = await streamProgram(argv, options, (records) => void (output += records));
  return { ...result, output };
}

/**
 * Starts a program for the user, which may outlive us. Its words are lossless text. Gives its exit
 * status, or -1 if a signal ended it.
 */
export function startProgram(argv: string[], folder: Gio.File): Promise<number> {
  const isText = !argv.some((word) => /[\udc80-\udcff]/u.test(word));
  const octal = (byte: number) => `\\0${byte.toString(8).padStart(3, '0')}`;
  const escaped = (word: string) => Array.from(encodeLossless(word), octal).join('');
  const command = isText ? argv : [...WITH_RAW_BYTES, ...argv.map(escaped)];
  const child = spawn(command, { folder }, Gio.SubprocessFlags.NONE);
  return child.wait_async(null).then(() => (child.get_if_exited() ? child.get_exit_status() : -1));
}

function spawn(
  argv: string[],
  { folder, env = {} }: ProgramOptions,
  flags: Gio.SubprocessFlags,
): Gio.Subprocess {
  const launcher = Gio.SubprocessLauncher.new(flags);
  // A relative entry would let the folder being browsed supply a program or a library.
  for (const name of ['PATH', 'LD_LIBRARY_PATH']) {
    const entries = GLib.getenv(name)?.split(':');
    const absolute = entries?.filter((entry) => entry.startsWith('/')).join(':');
    if (absolute) launcher.setenv(name, absolute, true);
    else launcher.unsetenv(name);
  }
  for (const [name, value] of Object.entries(env)) {
    if (value === null) launcher.unsetenv(name);
    else launcher.setenv(name, value, true);
  }
  return launcher.spawnv(folder ? inFolder(folder, argv) : argv);
}

/** A command that runs `argv` in a local folder, whatever bytes its path holds. */
function inFolder(folder: Gio.File, argv: string[]): string[] {
  const octal = (_found: string, hex: string) =>
    `\\0${parseInt(hex, 16).toString(8).padStart(3, '0')}`;
  const path = folder.get_uri().slice('file://'.length).replace(/%(..)/g, octal);
  return ['/bin/sh', '-c', ENTER_FOLDER, 'file-tree', path, ...argv];
}

const descriptorOf = (pipe: object) => (pipe as { fd: number }).fd;

async function readRecords(
  stream: Gio.InputStream | null,
  separator: number | null,
  cancellable: Gio.Cancellable | null,
  consume: BytesConsumer,
): Promise<void> {
  if (!stream) return;
  let rest: Uint8Array[] = [];
  let reads = 0;
  try {
    for (;;) {
      // Below the priority of drawing, or a fast program would starve the window.
      const read = await stream.read_bytes_async(
        READ_SIZE,
        GLib.PRIORITY_DEFAULT_IDLE,
        cancellable,
      );
      cancellable?.set_error_if_cancelled();
      const bytes = read.toArray();
      if (bytes.length === 0) break;
      const end = separator === null ? bytes.length : bytes.lastIndexOf(separator) + 1;
      if (end > 0) await consume(concatBytes([...rest.splice(0), bytes.subarray(0, end)]));
      if (end < bytes.length) rest = [...rest, bytes.subarray(end)];
      if (++reads === MANY_READS) widenPipe(descriptorOf(stream));
      // Programs write 4 KiB at a time, and a read costs the same however little it brings.
      if (bytes.length < READ_SIZE / 4 && reads > MANY_READS) await sleep(1);
    }
    if (rest.length > 0) await consume(concatBytes(rest));
  } finally {
    stream.close(null);
  }
}

export async function writeInput(
  stream: Gio.OutputStream | null,
  input: Uint8Array,
  cancellable: Gio.Cancellable | null,
): Promise<void> {
  if (!stream) return;
  // GIO writes as soon as the pipe has any room, and a blocking pipe then waits for the rest.
  GLib.IOChannel.unix_new(descriptorOf(stream)).set_flags(GLib.IOFlags.NONBLOCK);
  const source = Gio.MemoryInputStream.new_from_bytes(new GLib.Bytes(input));
  const flags = Gio.OutputStreamSpliceFlags.NONE;
  // A program may end without reading all of it; its status tells whether that is a failure.
  await stream.splice_async(source, flags, GLib.PRIORITY_DEFAULT, cancellable).catch(() => {});
}
