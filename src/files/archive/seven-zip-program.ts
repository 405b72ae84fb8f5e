import { hasProgram } from '../../platform/subprocess.js';

/** Its name differs between its versions and between systems. */
export const sevenZipProgram = () => ['7zz', '7z', '7za'].find(hasProgram);
