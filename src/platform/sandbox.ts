import GLib from 'gi://GLib';

const INFO = '/.flatpak-info';

export const inFlatpak = GLib.file_test(INFO, GLib.FileTest.EXISTS);

const BASE_FOLDERS: Record<string, [variable: string, fallback: string] | undefined> = {
  'xdg-cache': ['HOST_XDG_CACHE_HOME', '.cache'],
  'xdg-config': ['HOST_XDG_CONFIG_HOME', '.config'],
  'xdg-data': ['HOST_XDG_DATA_HOME', '.local/share'],
};

/** Where the desktop has a folder that Flatpak knows by a name such as `xdg-data`. */
export function hostFolder(name: string): string | null {
  const home = GLib.get_home_dir();
  if (name === '~' || name === 'home') return home;
  if (name === 'xdg-run') return GLib.get_user_runtime_dir();
  const base = BASE_FOLDERS[name];
  return base ? GLib.getenv(base[0]) || `${home}/${base[1]}` : null;
}

/** What the sandbox was granted, with the user's overrides: `host`, `/tmp`, `xdg-run/gvfs`. */
export function grantedFilesystems(): string[] {
  const info = new GLib.KeyFile();
  // The file lies in memory, so this cannot block.
  info.load_from_file(INFO, GLib.KeyFileFlags.NONE);
  try {
    return info.get_string_list('Context', 'filesystems');
  } catch {
    return [];
  }
}

/** The folders that links in `/` lead to, on systems where `/home` is really `/var/home`. */
export function linkedTopFolders(): string[] {
  return ['/home', '/media', '/mnt', '/opt', '/srv']
    .filter((path) => GLib.file_test(path, GLib.FileTest.IS_SYMLINK))
    .map((path) => GLib.canonicalize_filename(GLib.file_read_link(path), '/'));
}
