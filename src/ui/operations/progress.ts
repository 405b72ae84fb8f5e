import Gtk from 'gi://Gtk?version=4.0';

import type { Job } from '../../operations/jobs/job.js';
import { _, format, formatCount, joinPhrases, ngettext } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { sizeText } from '../direction.js';
import { loadLayout } from '../layout.js';
import { named, namedMenu } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';
import type { Jobs } from './jobs.js';

/** Quick work ends before its button would appear. */
const DELAY = 500;
const INTERVAL = 200;

/** A header button that exists only while there is work, with each job's progress behind it. */
export function addProgress(workspace: Workspace, jobs: Jobs): void {
  let button: ProgressButton | null = null;
  const timer = new Timer(() => {
    (button ??= new ProgressButton(workspace)).show(jobs.running);
    timer.start(INTERVAL);
  });
  function end(): void {
    timer.stop();
    button?.scope.close();
    button = null;
  }
  const { scope, commands } = workspace;
  scope.listen(jobs.changed, () => (jobs.running.size > 0 ? timer.start(DELAY) : end()));
  scope.listen(jobs.operations.changed, () => commands.queueUpdate());
  scope.defer(end);
  commands.add('files', [
    {
      name: 'show-progress',
      title: _('Show File Operations'),
      keys: ['<Control>j'],
      enabled: () => jobs.running.size > 0,
      whyNot: () => _('No file operation is running.'),
      run: () => button?.widget.popup(),
    },
    // Those of other windows too, or a copy that waits there would begin.
    {
      name: 'pause-operations',
      title: _('Pause All File Operations'),
      enabled: () => jobs.operations.jobs.some((job) => !job.isPaused),
      whyNot: () => _('No file operation is running.'),
      run: () => jobs.operations.jobs.forEach((job) => job.pause()),
    },
    {
      name: 'resume-operations',
      title: _('Resume All File Operations'),
      enabled: () => jobs.operations.jobs.some((job) => job.isPaused),
      whyNot: () => _('No file operation is paused.'),
      run: () => jobs.operations.jobs.forEach((job) => job.resume()),
    },
  ]);
}

class ProgressButton {
  readonly scope = new Scope();
  #layout = loadLayout('operations/progress.ui', {
    button: Gtk.MenuButton,
    paused: Gtk.Image,
    bar: Gtk.ProgressBar,
    popover: Gtk.Popover,
    list: Gtk.Box,
  });
  readonly widget = this.#layout.button;
  #rows = new Map<Job, JobRow>();

  constructor(workspace: Workspace) {
    const { header } = workspace;
    const { popover } = this.#layout;
    header.pack_end(namedMenu(this.widget, _('File Operations')));
    this.scope.defer(() => {
      this.widget.popdown();
      header.remove(this.widget);
    });
    // So that Ctrl+J and Enter cancel, though Pause stands first.
    this.scope.connect(popover, 'show', () => [...this.#rows.values()].at(0)?.focusCancel());
    // Or the focus would stay on a button that is about to go.
    this.scope.connect(popover, 'closed', () => workspace.pane.view.takeFocus());
  }

  show(jobs: Set<Job>): void {
    for (const [job, { widget }] of this.#rows) {
      if (jobs.has(job)) continue;
      this.#layout.list.remove(widget);
      this.#rows.delete(job);
    }
    let sum = 0;
    for (const job of jobs) {
      let row = this.#rows.get(job);
      if (!row) {
        this.#rows.set(job, (row = new JobRow(job, this.scope)));
        this.#layout.list.append(row.widget);
      }
      row.update();
      sum += job.fraction ?? 0;
    }
    this.#layout.paused.set_visible([...jobs].some((job) => job.isPaused));
    fill(this.#layout.bar, sum / jobs.size, [...jobs].some(isWorking));
  }
}

class JobRow {
  #layout = loadLayout('operations/progress-row.ui', {
    row: Gtk.Box,
    title: Gtk.Label,
    bar: Gtk.ProgressBar,
    status: Gtk.Label,
    pause: Gtk.Button,
    cancel: Gtk.Button,
  });
  readonly widget = this.#layout.row;
  #showsResume: boolean | undefined;

  constructor(
    private readonly job: Job,
    scope: Scope,
  ) {
    const { title, bar, pause, cancel } = this.#layout;
    title.set_label(job.title);
    named(bar, job.title);
    scope.connect(named(cancel, format(_('Cancel: %s'), job.title)), 'clicked', () => job.cancel());
    scope.connect(pause, 'clicked', () => {
      if (job.isPaused) job.resume();
      else job.pause();
      this.update();
    });
  }

  focusCancel(): void {
    this.#layout.cancel.grab_focus();
  }

  update(): void {
    const { job } = this;
    fill(
      this.#layout.bar,
      job.state === 'flushing' && isWorking(job) ? null : job.fraction,
      isWorking(job),
    );
    this.#layout.status.set_label(statusOf(job));
    if (job.isPaused !== this.#showsResume) this.#labelPause((this.#showsResume = job.isPaused));
  }

  #labelPause(isPaused: boolean): void {
    const { pause } = this.#layout;
    pause.set_icon_name(`media-playback-${isPaused ? 'start' : 'pause'}-symbolic`);
    pause.set_tooltip_text(isPaused ? _('Resume') : _('Pause'));
    named(pause, format(isPaused ? _('Resume: %s') : _('Pause: %s'), this.job.title));
  }
}

const isWorking = ({ state, isStalled, pausing }: Job) =>
  state !== 'asking' && state !== 'waiting' && !isStalled && !pausing.hasStopped;

/** GTK draws a frame for each fraction, even the same one while a question waits. Null is a pulse. */
const shownFractions = new WeakMap<Gtk.ProgressBar, number | null>();

/** After one pulse, GTK animates a bar until it gets a fraction. That would look like work. */
function fill(bar: Gtk.ProgressBar, fraction: number | null, mayPulse: boolean): void {
  const next = fraction || !mayPulse ? (fraction ?? 0) : null;
  if (next === null) bar.pulse();
  else if (next !== shownFractions.get(bar)) bar.set_fraction(next);
  shownFractions.set(bar, next);
}

function statusOf(job: Job): string {
  const { state, secondsLeft, isStalled } = job;
  if (job.cancellable.is_cancelled()) return _('Cancelling…');
  if (state === 'asking') return _('Waiting for your answer');
  // The kernel cannot be stopped at this.
  if (state === 'flushing' && isWorking(job))
    return _('Writing to the drive. Do not unplug it yet.');
  const amounts = job.progress.totalFiles > 0 && amountsOf(job);
  if (job.isPaused) return lines(amounts, job.hasStopped ? _('Paused') : _('Pausing…'));
  if (job.isBehindPause) return _('Waiting for paused work');
  if (state === 'waiting' || job.pausing.lacksTurn) return _('Waiting for other work');
  if (state === 'finishing') return _('Finishing…');
  if (state === 'preparing' || !amounts) return _('Preparing…');
  const outlook = isStalled ? _('Stalled. Still trying…') : secondsLeft && timeLeft(secondsLeft);
  return lines(amounts, outlook);
}

const lines = (...parts: unknown[]) => parts.filter(Boolean).join('\n');

function amountsOf({ state, progress, verifying }: Job): string {
  const { bytes, totalBytes, files, totalFiles } = progress;
  if (state === 'verifying') {
    // Translators: sizes, as in "Verifying: 2 MB of 1.3 GB".
    const sentence = _('Verifying: %1$s of %2$s');
    return format(sentence, ...[verifying.bytes, verifying.totalBytes].map(sizeText));
  }
  const counted = ngettext('%1$d of %2$d file', '%1$d of %2$d files', totalFiles);
  const parts = [format(counted, files, totalFiles)];
  // Translators: sizes, as in "2 MB of 1.3 GB".
  if (totalBytes > 0)
    parts.unshift(format(_('%1$s of %2$s'), ...[bytes, totalBytes].map(sizeText)));
  return joinPhrases(parts);
}

function timeLeft(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  const hours = Math.round(seconds / 3600);
  if (seconds < 90) return formatCount('%d second left', '%d seconds left', seconds);
  if (minutes < 90) return formatCount('%d minute left', '%d minutes left', minutes);
  return formatCount('%d hour left', '%d hours left', hours);
}
