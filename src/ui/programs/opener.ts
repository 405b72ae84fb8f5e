/** Hands files to apps, and says what went wrong. */
import { displayNameOf, displayPathOf } from '../../files/labels.js';
import { locationOf } from '../../files/location.js';
import { savedWorkFolder } from '../../operations/archives/saved-work.js';
import { causeOf, inBackground, ioError, isCancelled, isIoError } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { inFlatpak } from '../../platform/sandbox.js';
import { realFiles } from '../../platform/virtual-folders.js';
import { appsFor, atLine, contentTypeOf, defaultAppFor, launchApp } from '../../programs/apps.js';
import { pick, searchAmong } from '../dialogs/picker.js';
import type { Workspace } from '../workspace/workspace.js';
import { openThroughPortal } from './portal.js';
import { recordUse } from './recent-use.js';

export interface Opening {
  file: Gio.File;
  /** Where a search found its text. */
  line?: number;
}

export class Opener {
  constructor(private readonly workspace: Workspace) {}

  /** Each in its default app. */
  async open(wanted: Opening[]): Promise<void> {
    const openings = await this.#onDisk(wanted);
    const launches: { app: Gio.AppInfo; openings: Opening[] }[] = [];
    for (const opening of openings) {
      await this.attempt(opening.file, async () => {
        if (inFlatpak) return this.#throughPortal(opening.file, false);
        const app = await defaultAppFor(opening.file);
        if (!app) throw ioError(Gio.IOErrorEnum.NOT_SUPPORTED, 'No default app');
        const launch = launches.find((each) => each.app.equal(app));
        if (launch) launch.openings.push(opening);
        else launches.push({ app, openings: [opening] });
      });
    }
    for (const { app, openings } of launches)
      await this.attempt(openings[0].file, () => this.#launch(app, openings));
  }

  /** Asks which app. */
  async openWith(wanted: Opening[]): Promise<void> {
    const openings = await this.#onDisk(wanted);
    if (openings.length === 0) return;
    const [{ file }] = openings;
    return this.attempt(file, async () => {
      if (inFlatpak) return this.#throughPortal(file, true);
      const types = [
        ...new Set(await Promise.all(openings.map(({ file }) => contentTypeOf(file)))),
      ];
      const { suited, others } = appsFor(types);
      const optionFor = (app: Gio.AppInfo) => ({
        value: app,
        title: app.get_display_name(),
        detail: suited.includes(app) ? _('Recommended') : '',
        icon: app.get_icon() ?? Gio.ThemedIcon.new('application-x-executable'),
      });
      const kind = Gio.content_type_get_description(types[0]);
      const always = { label: format(_('Always use for “%s”'), kind), isActive: false };
      const app = await pick(this.workspace, {
        heading: _('Open With'),
        verb: _('_Open'),
        hint: _('A few letters of an app'),
        checkBox: types.length === 1 ? always : undefined,
        search: searchAmong([...suited, ...others].map(optionFor)),
      });
      if (!app) return;
      if (always.isActive) app.set_as_default_for_type(types[0]);
      await this.#launch(app, openings);
    });
  }

  async attempt(file: Gio.File, launch: () => unknown): Promise<void> {
    try {
      await launch();
    } catch (error) {
      const name = displayNameOf(file);
      if (isIoError(error, Gio.IOErrorEnum.NOT_SUPPORTED)) {
        this.workspace.toast(format(_('No app is set to open “%s”'), name), {
          label: _('Open With…'),
          run: () => this.openWith([{ file }]),
        });
      } else if (!isCancelled(error)) {
        this.workspace.toast(format(_('Could not open “%s”: %s'), name, causeOf(error)));
      }
    }
  }

  /** Files in an archive are unpacked first. Gives none if that fails. */
  async #onDisk(openings: Opening[]): Promise<Opening[]> {
    if (!openings.some(({ file }) => locationOf(file).kind === 'archive')) return openings;
    const files = openings.map(({ file }) => file);
    let copies: Gio.File[] = [];
    await this.attempt(files[0], async () => {
      copies = await realFiles(files, this.workspace.scope.cancellable);
      const sentence = _('Read-only. If you save over it anyway, it goes to “%s” when you quit.');
      this.workspace.toast(format(sentence, displayPathOf(savedWorkFolder())));
    });
    return copies.map((file, at) => ({ ...openings[at], file }));
  }

  async #launch(app: Gio.AppInfo, openings: Opening[]): Promise<void> {
    const { line } = openings[0];
    const files = openings.map(({ file }) => file);
    const context = this.workspace.window.get_display().get_app_launch_context();
    await launchApp(line && files.length === 1 ? await atLine(app, line) : app, files, context);
    inBackground(recordUse(files));
  }

  async #throughPortal(file: Gio.File, asks: boolean): Promise<void> {
    if (await openThroughPortal(file, this.workspace.window, asks)) inBackground(recordUse([file]));
  }
}
