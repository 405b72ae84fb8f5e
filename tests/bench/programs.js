// The programs in the race, each set to its list view with name, size and date.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const KEYFILE = '.config/glib-2.0/settings/keyfile';

const EMPTY_WINDOW = `imports.gi.versions.Gtk = '4.0';
const { Adw } = imports.gi;
const app = new Adw.Application({ application_id: 'org.example.Empty' });
app.connect('activate', () => new Adw.ApplicationWindow({ application: app, default_width: 900, default_height: 640, content: new Adw.HeaderBar({ valign: 1 }) }).present());
app.run([]);`;

export const EMPTY = {
  name: 'Empty libadwaita window',
  command: () => ['gjs', '-c', EMPTY_WINDOW],
};

export const fileTree = (prefix) => ({
  name: 'File Tree',
  command: (folder) => [join(prefix, 'bin/file-tree'), folder],
});

/** So that each search walks the disk. */
export const forgetful = (program) => ({
  ...program,
  files: { [KEYFILE]: '[com/example/FileTree]\nremember-folders=false\n' },
});

export const asGrid = (program) => ({
  ...program,
  files: {
    [KEYFILE]: `[com/example/FileTree]
view='grid'
[org/gnome/nautilus/preferences]
default-folder-viewer='icon-view'
migrated-gtk-settings=true
`,
  },
});

export const PEERS = [
  {
    name: 'Dolphin',
    command: (folder) => ['dolphin', folder],
    files: {
      '.local/share/dolphin/view_properties/global/.directory':
        '[Dolphin]\nVersion=4\nViewMode=1\nPreviewsShown=false\nTimestamp=2099,1,1,0,0,0\n',
      // Qt does not read the setting that turns GTK's animations off.
      '.config/kdeglobals': '[KDE]\nAnimationDurationFactor=0\n',
    },
  },
  {
    name: 'Nautilus',
    needsClick: true,
    command: (folder) => ['nautilus', folder],
    files: {
      [KEYFILE]:
        "[org/gnome/nautilus/preferences]\ndefault-folder-viewer='list-view'\nmigrated-gtk-settings=true\n",
    },
  },
  {
    name: 'Thunar',
    command: (folder) => ['thunar', folder],
    files: {
      '.config/xfce4/xfconf/xfce-perchannel-xml/thunar.xml':
        '<channel name="thunar" version="1.0"><property name="last-view" type="string" value="ThunarDetailsView"/></channel>',
    },
  },
  {
    name: 'Nemo',
    command: (folder) => ['nemo', folder],
    files: { [KEYFILE]: "[org/nemo/preferences]\ndefault-folder-viewer='list-view'\n" },
  },
  {
    name: 'PCManFM',
    command: (folder) => ['pcmanfm', folder],
    files: {
      '.config/pcmanfm/default/pcmanfm.conf': '[ui]\nview_mode=list\ncolumns=name;size;mtime;\n',
    },
  },
];

export function configure(desktop, { files = {} }) {
  const { HOME } = desktop.env;
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(HOME, name)), { recursive: true });
    writeFileSync(join(HOME, name), text);
  }
  if (desktop.user.uid) execFileSync('chown', ['-R', `${desktop.user.uid}`, HOME]);
}
