import type { Workspace } from '../workspace/workspace.js';

export function addDiffCommands(workspace: Workspace): void {
  void workspace;
}
