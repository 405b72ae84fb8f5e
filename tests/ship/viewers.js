// Apps for the desktop to open files with. Each adds its name and the file's contents to a log.
import { exists, makeFiles, readText, shell } from '../support/disk.js';

/** Installs Reader, the default for text, and Second. Returns a function that reads the log. */
export async function installViewers(home) {
  makeFiles(home, {
    '.viewer': 'echo "$1: $(cat -- "$2")" >>"${0%/*}/.viewed"\n',
    '.config/mimeapps.list': '[Default Applications]\ntext/plain=Reader.desktop\n',
  });
  for (const name of ['Reader', 'Second']) {
    const keys = [`Name=${name}`, `Exec=sh ${home}/.viewer ${name} %f`, 'MimeType=text/plain;'];
    makeFiles(home, {
      [`.local/share/applications/${name}.desktop`]: `[Desktop Entry]\nType=Application\n${keys.join('\n')}\n`,
    });
  }
  await shell(home, 'rm -f .viewed; update-desktop-database .local/share/applications');
  return () => (exists(home, '.viewed') ? readText(home, '.viewed').split('\n').slice(0, -1) : []);
}
