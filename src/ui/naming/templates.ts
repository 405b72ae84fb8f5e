import GLib from 'gi://GLib';

import { childOf, homeFolder } from '../../files/identity.js';
import { displayNameOf, displayPathOf } from '../../files/labels.js';
import { printable, textOf, type NameId } from '../../files/names.js';
import { foldText, nameOrder } from '../../files/order.js';
import { lastName } from '../../files/paths.js';
import { statTarget } from '../../operations/disk/disk.js';
import { scan } from '../../operations/disk/manifest.js';
import type { Contents } from '../../operations/tidying.js';
import { causeOf } from '../../platform/errors.js';
import { readWhole } from '../../platform/files.js';
import Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { pick } from '../dialogs/picker.js';
import type { Workspace } from '../workspace/workspace.js';

const MAX_BYTES = 64 << 20;

function templatesFolder(): Gio.File {
  const path = GLib.get_user_special_dir(GLib.UserDirectory.DIRECTORY_TEMPLATES) as string | null;
  const folder = path ? Gio.File.new_for_path(path) : null;
  // A folder that was removed is set to Home.
  return folder && !folder.equal(homeFolder()) ? folder : childOf(homeFolder(), 'Templates');
}

/** Of a link it is the target's contents, so that editing the new file leaves the template alone. */
export async function pickTemplate(
  workspace: Workspace,
): Promise<(Contents & { name: NameId }) | null> {
  const folder = templatesFolder();
  const entries = await scan(folder, null, workspace.scope.cancellable).catch(() => []);
  const options = [...entries]
    .filter(([path, { kind }]) => (kind === 'file' || kind === 'link') && !/(^|\/)\./.test(path))
    .map(([path]) => ({
      value: path,
      title: displayNameOf(childOf(folder, path)),
      detail: printable(textOf(path)),
    }))
    .sort((a, b) => nameOrder().compare(a.detail, b.detail));
  if (options.length === 0) {
    workspace.toast(
      format(
        _('There are no templates. Put files in %s to offer them here.'),
        displayPathOf(folder),
      ),
    );
    return null;
  }
  const path = await pick<NameId>(workspace, {
    heading: _('New from Template'),
    verb: _('C_reate'),
    hint: _('A few letters of a template'),
    search: (text, offer) =>
      offer(
        options.filter(({ detail }) => foldText(detail).includes(foldText(text))),
        true,
      ),
  });
  if (path === null) return null;
  const file = childOf(folder, path);
  try {
    const { mode } = await statTarget(file);
    const bytes = (await readWhole(file, MAX_BYTES)) ?? new Uint8Array(0);
    return { name: lastName(path), bytes, isProgram: ((mode ?? 0) & 0o100) !== 0 };
  } catch (error) {
    workspace.toast(format(_('Could not open “%s”: %s'), displayNameOf(file), causeOf(error)));
    return null;
  }
}
