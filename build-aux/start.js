// `npm start`: sets up what is missing, then runs the program.
import { spawnSync } from 'node:child_process';

import { installInCheckout, installNodePackages, installSystemPackages } from './setup.js';

installSystemPackages('run');
installNodePackages();
const { status } = spawnSync(installInCheckout(), process.argv.slice(2), {
  // npm runs scripts in the checkout, but a relative path means relative to where it was typed.
  cwd: process.env.INIT_CWD,
  stdio: 'inherit',
});
process.exit(status ?? 1);
