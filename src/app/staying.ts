import type Gio from '../platform/gio.js';

/** Gives what has the program stay until a write has ended. Only the first failure is reported. */
export function stayForWrites(
  application: Gio.Application,
  report: (error: unknown) => void,
): (writing: Promise<void>) => void {
  let hasReportedError = false;
  return (writing) => {
    application.hold();
    void writing
      .catch((error: unknown) => {
        if (!hasReportedError) report(error);
        hasReportedError = true;
      })
      .finally(() => application.release());
  };
}
