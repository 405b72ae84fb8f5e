/** Our own programs that read users' files. Each is a `NAME.helper.ts`, and is bundled by itself. */
import { Explanation } from './errors.js';
import { _ } from './i18n.js';
import { besideBundle } from './installation.js';
import { TYPELIB_FOLDER } from './native.js';
import { type ProgramOptions, type ProgramResult, streamProgram } from './subprocess.js';

export interface Limits {
  gibibytes?: number;
  /** Of processor time. It holds even if File Tree ends first. */
  seconds?: number;
}

export function helperCommand(name: string, { gibibytes = 2, seconds }: Limits = {}): string[] {
  const script = [
    `ulimit -c 0; ulimit -d ${gibibytes << 20}`,
    ...(seconds ? [`ulimit -t ${seconds}`] : []),
    'export GI_TYPELIB_PATH="$1${GI_TYPELIB_PATH:+:$GI_TYPELIB_PATH}"; shift; exec gjs -m "$@"',
  ].join('; ');
  return ['/bin/sh', '-c', script, 'file-tree', TYPELIB_FOLDER, besideBundle(`${name}.helper.js`)];
}

/** Runs a helper that reads each question as a line of JSON, and writes its answers likewise. */
export function askHelper<Answer>(
  name: string,
  questions: unknown[],
  options: ProgramOptions & Limits,
  onAnswer: (answer: Answer) => void,
): Promise<ProgramResult> {
  const lines = questions.map((question) => `${JSON.stringify(question)}\n`);
  const input = new TextEncoder().encode(lines.join(''));
  const command = helperCommand(name, options);
  return streamProgram(command, { ...options, input, separator: 0x0a }, (records) => {
    for (const line of records.split('\n').slice(0, -1)) onAnswer(JSON.parse(line) as Answer);
  });
}

export const helperEnded = () => new Explanation(_('A helper program ended unexpectedly.'));
