import { Scope } from '../../src/platform/scope.js';
import { SavedSearches } from '../../src/search/saved.js';
import { FolderViews } from '../../src/session/folder-views.js';
import { ViewOptions } from '../../src/ui/view/view-options.js';
import { fileIn } from '../support/disk.js';
import { equal, test } from '../support/harness.js';
import { newSettings } from '../support/settings.js';

const BY_ORIGIN = { column: 'origin', descending: true };
const BY_NAME = { column: 'name', descending: false };

test("the Trash's order and columns stay in the Trash", async ({ dir, defer }) => {
  const scope = new Scope();
  defer(() => scope.close());
  const settings = newSettings();
  const views = new FolderViews(fileIn(dir, 'views.json'));
  const options = new ViewOptions(settings, views, 'trash:///', scope);
  equal(options.current.order, { column: 'deleted', descending: true });
  options.set({ order: BY_ORIGIN, columns: ['origin'] });
  options.makeDefault();
  equal(settings.get_string('sort-column'), 'name');
  equal(settings.get_strv('columns'), ['size', 'modified']);

  await views.save();
  const loaded = new FolderViews(fileIn(dir, 'views.json'));
  equal(await loaded.load(), null);
  equal(loaded.of('trash:///').order, BY_ORIGIN);
  options.setFolder('trash:///folder');
  equal([options.current.order, options.current.columns], [BY_NAME, ['size', 'modified']]);

  const searches = new SavedSearches(fileIn(dir, 'searches.json'));
  await searches.add('old', { text: 'a', mode: 'fuzzy', isFlat: true, order: BY_ORIGIN }, null);
  await searches.load();
  equal(searches.all.at(-1).order, BY_NAME);
});
