// Real repositories for tests.
import { shell } from '../support/disk.js';

const PRELUDE = `
  export GIT_AUTHOR_NAME=Test GIT_AUTHOR_EMAIL=test@example.com
  export GIT_COMMITTER_NAME=Test GIT_COMMITTER_EMAIL=test@example.com
  git() { command git -c protocol.file.allow=always -c init.defaultBranch=main "$@"; }
  commit() { git add -A; git commit -qm change; }
  # repo FOLDER FILE...: a repository with these files committed
  repo() (
    git init -q "$1"; cd "$1"; shift
    for file; do mkdir -p -- "$(dirname -- "$file")"; echo "text of $file" > "$file"; done
    commit
  )
`;

/** Runs a script that may use `repo` and `commit`. */
export const gitShell = (dir, script, ...args) => shell(dir, PRELUDE + script, ...args);
