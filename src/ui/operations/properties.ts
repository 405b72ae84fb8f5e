import Gtk from 'gi://Gtk?version=4.0';

import { parseSigned } from '../../files/details.js';
import { describeType, formatFullDate, formatItemCount } from '../../files/format.js';
import { parentOf } from '../../files/identity.js';
import { displayNameOf, displayPathOf } from '../../files/labels.js';
import { printable, textOf } from '../../files/names.js';
import { isSilent } from '../../files/walk/responding.js';
import { causeOf, inBackground } from '../../platform/errors.js';
import { infoOf } from '../../platform/files.js';
import Gio from '../../platform/gio.js';
import { _, format, formatCount, joinPhrases, ngettext } from '../../platform/i18n.js';
import { sleep } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { sideFor } from '../../preview/thumbnails/cache.js';
import { Thumbnails } from '../../preview/thumbnails/thumbnails.js';
import type { Entry } from '../../tree/entry.js';
import { sizeText } from '../direction.js';
import { loadLayout } from '../layout.js';
import { named } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';
import { showPanel } from '../dialogs/dialog.js';
import { Fact } from './fact.js';
import type { Jobs } from './jobs.js';
import { permissionsEditor } from './permissions.js';
import { filesOf } from './selection.js';
import { PropertiesModel } from './properties-model.js';

const ATTRIBUTES =
  'standard::type,standard::content-type,standard::symlink-target,time::modified,time::access,' +
  'standard::icon,time::created,owner::user,owner::group,trash::orig-path,trash::deletion-date';

export function addProperties(workspace: Workspace, jobs: Jobs): void {
  workspace.commands.add('files', [
    {
      name: 'properties',
      title: _('Properties'),
      keys: ['<Alt>Return', '<Alt>KP_Enter'],
      inTree: true,
      menus: ['properties'],
      run: async () => {
        const { pane } = workspace;
        const { entries } = pane.tree.selection;
        const files = await filesOf(entries);
        showProperties(workspace, jobs, files.length > 0 ? files : [pane.folder], entries.at(0));
      },
    },
  ]);
}

/** Puts the file's thumbnail in the place of its icon, if it has one or one can be made. */
async function showThumbnail(picture: Gtk.Image, entry: Entry, scope: Scope): Promise<void> {
  if (entry.needsDetails) await entry.loadDetails();
  if (scope.closed) return;
  const thumbnails = new Thumbnails();
  scope.defer(() => thumbnails.close());
  scope.listen(thumbnails.arrived, () => {
    const texture = thumbnails.textureOf(entry.uri);
    if (texture) named(picture, _('Thumbnail')).set_from_paintable(texture);
  });
  thumbnails.want([entry], sideFor(picture.pixel_size * picture.get_scale_factor()));
}

/** `entry` is the row of the first file, unless that is the root. */
function showProperties(workspace: Workspace, jobs: Jobs, files: Gio.File[], entry?: Entry): void {
  const scope = new Scope();
  const [file] = files;
  const isOne = files.length === 1;
  const model = new PropertiesModel(files, scope.cancellable);
  const { content, picture, title, type, card } = loadLayout('operations/properties.ui', {
    content: Gtk.Box,
    picture: Gtk.Image,
    title: Gtk.Label,
    type: Gtk.Label,
    card: Gtk.Box,
  });
  const facts = {
    problem: new Fact(card, _('Problem')),
    link: new Fact(card, _('Link to')),
    location: new Fact(card, _('Location')),
    origin: new Fact(card, _('Trashed from')),
    contents: new Fact(card, _('Contents')),
    size: new Fact(card, _('Size')),
    disk: new Fact(card, _('Size on disk')),
    modified: new Fact(card, _('Modified')),
    accessed: new Fact(card, _('Accessed')),
    created: new Fact(card, _('Created')),
    trashed: new Fact(card, _('Trashed')),
    owner: new Fact(card, _('Owner')),
    group: new Fact(card, _('Group')),
  };
  title.set_label(isOne ? displayNameOf(file) : formatItemCount(files.length));
  named(card, title.label);
  facts.location.setValue(isOne && file.has_parent(null) ? displayPathOf(parentOf(file)) : null);
  facts.size.setValue(_('Measuring…'));

  function showSizes(): void {
    const { totals, isPartial, problem } = model;
    const bounded = (text: string) => (isPartial ? format(_('At least %s'), text) : text);
    const { length, bytes, files: fileCount, folders } = totals;
    const exact = format(
      ngettext('%1$s (%2$d byte)', '%1$s (%2$d bytes)', length),
      sizeText(length),
      length,
    );
    facts.size.setValue(bounded(length < 1000 || isPartial ? sizeText(length) : exact));
    facts.disk.setValue(file.is_native() ? bounded(sizeText(bytes)) : null);
    const counts = [
      formatCount('%d file', '%d files', fileCount),
      formatCount('%d folder', '%d folders', folders),
    ];
    if (model.hasFolders || !isOne) facts.contents.setValue(bounded(joinPhrases(counts)));
    if (problem) facts.problem.setValue(problem);
  }

  async function showDetails(): Promise<void> {
    // The model says so.
    if (await isSilent(file)) return;
    const info = await infoOf(file, ATTRIBUTES, scope.cancellable).catch((error: unknown) =>
      facts.problem.setValue(causeOf(error)),
    );
    if (!info) return;
    const read = (name: string, word: (value: string) => string) => {
      const value = info.get_attribute_as_string(name);
      return value === null ? null : word(value);
    };
    const text = (name: string) => read(name, (value) => printable(textOf(value)));
    const date = (name: string) => read(name, (value) => formatFullDate(parseSigned(value)));
    const kind = read('standard::content-type', (id) => `${describeType(id)}\n${id}`);
    type.set({ label: kind ?? '', visible: kind !== null });
    const icon = info.get_attribute_object('standard::icon') as Gio.Icon | null;
    if (icon) picture.set_from_gicon(icon);
    if (entry && !entry.isFolder && workspace.settings.get_boolean('show-thumbnails'))
      inBackground(showThumbnail(picture, entry, scope));
    facts.link.setValue(text('standard::symlink-target'));
    facts.origin.setValue(text('trash::orig-path'));
    facts.modified.setValue(date('time::modified'));
    facts.accessed.setValue(date('time::access'));
    facts.created.setValue(date('time::created'));
    facts.trashed.setValue(
      read('trash::deletion-date', (when) => formatFullDate(Date.parse(when) / 1000 || 0)),
    );
    facts.owner.setValue(text('owner::user'));
    facts.group.setValue(text('owner::group'));
  }

  scope.listen(model.changed, showSizes);
  inBackground(
    (async () => {
      const loaded = Promise.all([isOne && showDetails(), model.listed]).then(() => {
        showSizes();
        if (!isOne && files.every((each) => model.isFolder(each))) picture.icon_name = 'folder';
        if (!scope.closed && model.changeable.length > 0)
          content.append(permissionsEditor(jobs, model, scope));
      });
      // A window that grows after it appears would jump; one that waits on a server would seem dead.
      await Promise.race([loaded, sleep(250)]);
      if (!workspace.scope.closed) showPanel(workspace, _('Properties'), content, card, scope);
      else scope.close();
    })(),
  );
}
