import type { GitService } from '../../git/service.js';
import { inBackground } from '../../platform/errors.js';
import { _, formatCount } from '../../platform/i18n.js';
import type { Provider, ProviderHost, Summary } from '../results/provider.js';

const MAX_SHOWN = 1000;

/** The files that git sees changes in. The service follows the disk, so this needs no `update`. */
export class ChangedFiles implements Provider {
  #summary: Summary = { counts: [], progress: { state: 'running', text: '' }, emptyPage: null };

  constructor(private readonly git: GitService) {}

  start(host: ProviderHost): void {
    host.scope.defer(this.git.watchBelow(host.pane.folder));
    host.scope.listen(this.git.changed, () => inBackground(this.#show(host)));
    inBackground(this.#show(host));
  }

  summarize(): Summary {
    return this.#summary;
  }

  async #show(host: ProviderHost): Promise<void> {
    const all = this.git.changedBelow(host.pane.folder);
    const present = all.filter(({ status }) => status !== 'deleted');
    const wanted = present.slice(0, MAX_SHOWN).map(({ path }) => ({ path, isFolder: false }));
    await host.rows.show(wanted);
    const more = present.length - wanted.length;
    const deleted = all.length - present.length;
    this.#summary = {
      counts: [
        formatCount('%d changed file', '%d changed files', wanted.length),
        more > 0 && formatCount('%d more not shown', '%d more not shown', more),
        deleted > 0 && formatCount('%d deleted', '%d deleted', deleted),
      ],
      progress: { state: 'complete' },
      emptyPage: {
        icon: 'object-select-symbolic',
        title: _('No Changed Files'),
        text: _('Git sees no changes below this folder.'),
        buttons: [[_('Show All Files'), 'win.changed-only']],
      },
    };
    host.describe();
  }
}
