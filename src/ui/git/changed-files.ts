import { childOf } from '../../files/identity.js';
import { displayNameOf } from '../../files/labels.js';
import { rowsFor } from '../../git/changed-rows.js';
import type { GitService } from '../../git/service.js';
import { Explanation } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import { SerialTask } from '../../platform/schedule.js';
import type { Provider, ProviderHost, Summary } from '../results/provider.js';

const MAX_SHOWN = 1000;

/** The files that git sees changes in. The service follows the disk, so this needs no `update`. */
export class ChangedFiles implements Provider {
  #summary: Summary = { counts: [], progress: { state: 'running', text: '' }, emptyPage: null };
  /** By their URIs. */
  #gone = new Map<string, Gio.File>();

  constructor(private readonly git: GitService) {}

  start(host: ProviderHost): void {
    const task = new SerialTask(
      () => this.#show(host),
      () => host.describe(),
      host.scope,
    );
    host.scope.defer(this.git.watchBelow(host.pane.folder));
    host.scope.listen(this.git.changed, () => task.request());
    task.request();
  }

  summarize(): Summary {
    return this.#summary;
  }

  /** A deleted file keeps its row, so the refusal is in words of our own. */
  async dropMismatches(uris: string[]): Promise<number> {
    const file = this.#gone.get(uris.find((uri) => this.#gone.has(uri)) ?? '');
    if (!file) return 0;
    const message = _('Nothing was done, because “%s” has been deleted');
    throw new Explanation(format(message, displayNameOf(file)));
  }

  async #show(host: ProviderHost): Promise<void> {
    const { folder } = host.pane;
    const all = this.git.changedBelow(folder);
    // Deleting a large folder must not crowd out the files that are still there.
    const wanted = [
      ...all.filter(({ status }) => status !== 'deleted'),
      ...all.filter(({ status }) => status === 'deleted'),
    ].slice(0, MAX_SHOWN);
    const { files, goneFolders } = await rowsFor(folder, wanted, host.scope.cancellable);
    const rows = [...files, ...goneFolders];
    const gone = rows.filter(({ isGone }) => isGone).map(({ path }) => childOf(folder, path));
    this.#gone = new Map(gone.map((file) => [file.get_uri(), file]));
    await host.rows.show(rows);
    const more = all.length - files.length;
    const deleted = gone.length - goneFolders.length;
    this.#summary = {
      counts: [
        formatCount('%d changed file', '%d changed files', files.length),
        deleted > 0 && formatCount('%d deleted', '%d deleted', deleted),
        more > 0 && formatCount('%d more not shown', '%d more not shown', more),
      ],
      progress: { state: 'complete' },
      emptyPage: {
        icon: 'object-select-symbolic',
        title: _('No Changed Files'),
        text: _('Git sees no changes below this folder.'),
        buttons: [[_('Show All Files'), 'win.changed-only']],
      },
    };
  }
}
