import type { Jobs } from '../operations/jobs.js';
import type { Workspace } from '../workspace/workspace.js';

export function addCopyCommands(workspace: Workspace, jobs: Jobs): void {
  void [workspace, jobs];
}
