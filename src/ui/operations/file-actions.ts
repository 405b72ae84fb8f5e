import type { Operations } from '../../operations/operations.js';
import type { Workspace } from '../window/workspace.js';

/** One window's side of the file operations. */
export class FileActions {
  constructor(
    readonly workspace: Workspace,
    readonly operations: Operations,
  ) {}

  /** Whether the window may close now. */
  mayClose(): boolean {
    return this.operations.jobs.length === 0;
  }
}
