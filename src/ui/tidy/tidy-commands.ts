import Gtk from 'gi://Gtk?version=4.0';

import { childOf, idOf, isLocal } from '../../files/identity.js';
import { isExtractable } from '../../files/kinds.js';
import { isTrash } from '../../files/location.js';
import { idFromText, textOf } from '../../files/names.js';
import { compress, extract } from '../../operations/archives/jobs.js';
import { ARCHIVE_FORMATS } from '../../operations/archives/protocol.js';
import { commonFolder } from '../../operations/disk/disk.js';
import { nameProblem, stemLength } from '../../files/naming.js';
import { createLinks } from '../../operations/tidying.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import type { Entry } from '../../tree/entry.js';
import { confirm } from '../dialogs/dialog.js';
import type { Jobs } from '../operations/jobs.js';
import { filesOf, mayActOn, stillMatch } from '../operations/selection.js';
import { caption, column, line, named, namedMenu, setInitialText } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';
import { changeAccessInside } from './access-dialog.js';
import { addOrderCommands } from './order-commands.js';
import { pickFolder } from '../dialogs/folder-picker.js';

/** Looking through a larger selection at each change would slow every key. */
const MAX_TESTED = 200;

/** Null if it was cancelled. */
async function askForArchive(workspace: Workspace, folder: Gio.File, stem: string) {
  const field = named(new Gtk.Entry({ hexpand: true }), _('Archive Name'));
  const formats = Gtk.DropDown.new_from_strings(ARCHIVE_FORMATS.map((ending) => `.${ending}`));
  namedMenu(formats, _('Format'));
  const note = caption('');
  setInitialText(field, stem);
  // An ending that is typed counts as chosen.
  const format = () =>
    ARCHIVE_FORMATS.find((ending) => field.get_text().endsWith(`.${ending}`)) ??
    ARCHIVE_FORMATS[formats.selected];
  const name = () =>
    idFromText(`${field.get_text().replace(/\.(zip|tar\.zst|7z)$/, '')}.${format()}`);
  const problem = () => nameProblem(field.get_text() && name());
  const isAccepted = await confirm(workspace, [_('C_ompress'), 'suggested'], {
    heading: _('Compress'),
    extra: column(6, [line(6, [field, formats]), note]),
    field,
    steer({ answer, setEnabled }, scope) {
      const hints = {
        zip: _('Opens on every system.'),
        'tar.zst': _('Quick, and keeps any name, for Linux.'),
        '7z': _('The smallest, and the slowest to make.'),
      };
      const update = () => {
        note.label = problem() ?? hints[format()];
        setEnabled('accept', !problem());
      };
      scope.connect(field, 'changed', update);
      scope.connect(formats, 'notify::selected', update);
      scope.connect(field, 'activate', () => problem() || answer('accept'));
      update();
    },
  });
  return isAccepted ? { target: childOf(folder, name()), format: format() } : null;
}

/** Move To, Copy To, links, archives, permissions in bulk, and putting in order. */
export function addTidyCommands(workspace: Workspace, jobs: Jobs): void {
  const selection = () => workspace.pane.tree.selection;

  async function checkedFiles(): Promise<Gio.File[] | null> {
    const { entries } = selection();
    return (await stillMatch(workspace, entries)) ? filesOf(entries) : null;
  }

  async function send(verb: 'move' | 'copy'): Promise<void> {
    const { pane } = workspace;
    const { entries } = selection();
    const files = await filesOf(entries);
    const wording =
      verb === 'move'
        ? { heading: _('Move To'), verb: _('_Move') }
        : { heading: _('Copy To'), verb: _('C_opy') };
    const except = files.filter((_file, at) => entries[at].isFolder);
    const folder = await pickFolder(workspace, wording, { except });
    if (
      folder &&
      (await mayActOn(workspace, entries, verb === 'move' ? _('_Move All') : _('C_opy All')))
    )
      await jobs.run((operations, decisions) => operations[verb](files, folder, decisions), {
        pane,
      });
  }

  async function extractTo(asks: boolean): Promise<void> {
    const files = await checkedFiles();
    if (!files) return;
    const folder = asks
      ? await pickFolder(workspace, { heading: _('Extract To'), verb: _('_Extract') })
      : null;
    if (folder || !asks)
      await jobs.run((operations, decisions) => extract(operations, files, folder, decisions));
  }

  async function compressSelection(): Promise<void> {
    const { entries } = selection();
    const files = await filesOf(entries);
    const folder = commonFolder(files);
    const name = textOf(idOf(files.length === 1 ? files[0] : folder));
    const stem = name.slice(0, stemLength(name, files.length > 1 || entries[0].isFolder));
    const archive = await askForArchive(workspace, folder, stem);
    if (!archive || !(await mayActOn(workspace, entries, _('C_ompress All')))) return;
    await jobs.run((operations, decisions) =>
      compress(operations, files, archive.target, archive.format, decisions),
    );
  }

  const areAll = (test: (entry: Entry) => boolean) =>
    selection().size <= MAX_TESTED && selection().entries.every(test);
  const areArchives = () => areAll((entry) => !entry.isFolder && isExtractable(entry.id));
  workspace.commands.addForRows([
    {
      name: 'move-to',
      title: _('Move To…'),
      keys: ['<Control><Shift>m'],
      menus: ['send'],
      needs: ['selection', 'remove'],
      run: () => send('move'),
    },
    {
      name: 'copy-to',
      title: _('Copy To…'),
      keys: ['<Control><Shift>y'],
      menus: ['send'],
      needs: ['selection'],
      enabled: () => !isTrash(workspace.pane.folder),
      whyNot: () => _('This does not work in the Trash.'),
      run: () => send('copy'),
    },
    {
      name: 'extract-here',
      title: _('Extract Here'),
      keys: ['<Control>e'],
      menus: ['open'],
      needs: ['selection', 'write'],
      enabled: areArchives,
      whyNot: () => _('Select only archives.'),
      run: () => extractTo(false),
    },
    {
      name: 'extract-to',
      title: _('Extract To…'),
      menus: ['send'],
      needs: ['selection', 'write'],
      enabled: areArchives,
      whyNot: () => _('Select only archives.'),
      run: () => extractTo(true),
    },
    {
      name: 'compress',
      title: _('Compress…'),
      keys: ['<Control><Alt>e'],
      menus: ['make'],
      needs: ['selection', 'write'],
      run: compressSelection,
    },
    {
      name: 'permissions-inside',
      title: _('Permissions of Everything Inside…'),
      menus: ['destroy'],
      needs: ['selection', 'write'],
      enabled: () => areAll((entry) => entry.isFolder),
      whyNot: () => _('Select only folders.'),
      async run() {
        const files = await checkedFiles();
        if (files) await changeAccessInside(workspace, jobs, files);
      },
    },
    {
      name: 'create-link',
      title: _('Create Link'),
      menus: ['make'],
      needs: ['selection', 'write'],
      enabled: () => isLocal(workspace.pane.tree.file),
      whyNot: () => _('This works only in folders on this computer.'),
      async run() {
        const files = await checkedFiles();
        if (files)
          await jobs.run((operations, decisions) => createLinks(operations, files, decisions));
      },
    },
  ]);
  addOrderCommands(workspace, jobs);
}
