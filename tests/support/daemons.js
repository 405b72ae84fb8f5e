// OpenSSH and Samba on loopback. They need `// needs: mounts`, and the Debian tree, whose network
// and root's home are its own. Each serves `dir`/served to the user `me`.
import GLib from 'gi://GLib';

import Gio from '../../src/platform/gio.js';
import { makeFiles, shell } from './disk.js';
import { eventually } from './harness.js';

export const PASSWORD = 'opensesame';

async function prepare({ dir, skip }, program) {
  if (!GLib.getenv('TEST_IN_TREE') || !GLib.find_program_in_path(program))
    skip(`${program} runs only in the tree of Debian testing`);
  if ((await shell('/', 'cat /proc/self/uid_map')).trim().endsWith(' 1'))
    skip('it needs the real root');
  makeFiles(dir, ['served/']);
  const own = GLib.dir_make_tmp('server-XXXXXX');
  // The user exists for this process and its children alone.
  await shell(
    own,
    `chmod a+x "$1" "$TMPDIR" "$TMPDIR/.." "$TMPDIR/../.."; chown -R 4242 "$1/served"
     { grep -v ^me: /etc/passwd; echo "me:x:4242:4242::$1/served:/bin/sh"; } >passwd
     echo "me:$(perl -e 'print crypt($ARGV[0], q($6$salt$))' "$2"):19000::::::" >shadow
     mount --bind passwd /etc/passwd; mount --bind shadow /etc/shadow`,
    dir,
    PASSWORD,
  );
  return own;
}

/** `signal` reaches the server and each of its connections. */
async function run({ defer }, argv, host, port) {
  const { STDOUT_SILENCE, STDERR_SILENCE } = Gio.SubprocessFlags;
  const server = Gio.Subprocess.new(argv, STDOUT_SILENCE | STDERR_SILENCE);
  const pid = server.get_identifier();
  const script =
    'all() { for p in $(pgrep -P $1); do all $p; done; echo $1; }; kill -$2 $(all $1) || true';
  const signal = (name) => shell('/', script, pid, name);
  defer(() => server.get_identifier() && signal('KILL'));
  await eventually(() => shell('/', ': </dev/tcp/$1/$2', host, String(port)));
  return signal;
}

/** Another address for the tree's loopback device, since GVfs checks no key of 127.0.0.1. */
const FAR = '192.0.2.1';

/** Test files share the network and the known hosts, where a port stands for one key. */
function freePort() {
  const listener = new Gio.SocketListener();
  const port = listener.add_any_inet_port(null);
  listener.close();
  return port;
}

export async function serveSftp(context) {
  const [own, port] = [await prepare(context, 'sshd'), freePort()];
  makeFiles(own, {
    config: `ListenAddress ${FAR}:${port}\nHostKey ${own}/key\nPidFile none\nUsePAM no
      PasswordAuthentication yes\nSubsystem sftp internal-sftp\n`,
  });
  await shell(
    own,
    `busybox ip address replace $1/32 dev lo; mkdir -p /run/sshd; ssh-keygen -qt ed25519 -N '' -f key`,
    FAR,
  );
  const signal = await run(
    context,
    [GLib.find_program_in_path('sshd'), '-Df', `${own}/config`],
    FAR,
    port,
  );
  return { signal, uri: `sftp://me@${FAR}:${port}${context.dir}/served` };
}

export async function serveSmb(context) {
  const [own, port] = [await prepare(context, 'smbd'), freePort()];
  const folders = [
    'private dir',
    'lock directory',
    'state directory',
    'cache directory',
    'pid directory',
    'ncalrpc dir',
  ];
  makeFiles(own, {
    config: `[global]\ninterfaces = 127.0.0.1\nbind interfaces only = yes\nsmb ports = ${port}
      log file = ${own}/log\nload printers = no
      ${folders.map((name) => `${name} = ${own}`).join('\n')}
      [served]\npath = ${context.dir}/served\nread only = no\n`,
  });
  await shell(
    own,
    `chmod 755 .; printf '%s\\n' "$1" "$1" | smbpasswd -c config -s -a me`,
    PASSWORD,
  );
  const signal = await run(context, ['smbd', '-F', '-s', `${own}/config`], '127.0.0.1', port);
  return { signal, uri: `smb://me@127.0.0.1:${port}/served` };
}
