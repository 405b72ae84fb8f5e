/** Sizes, dates, types and permissions as the locale writes them. */
import GLib from 'gi://GLib';

import Gio from '../platform/gio.js';
import { _, format, formatCount, ngettext } from '../platform/i18n.js';
import { desktopClock } from './clock.js';

const DAY = 86_400;

let units: Record<string, string | undefined> | undefined;

/** GLib's catalogues lack the units in some languages, Arabic among them. Ours fill the gap. */
export function formatSize(bytes: number): string {
  return GLib.format_size(bytes).replace(/\b([kMGT]B|bytes?)$/, (unit) => {
    // Translators: the unit alone. It follows a number.
    if (bytes < 1000) return ngettext('byte', 'bytes', bytes);
    units ??= { kB: _('kB'), MB: _('MB'), GB: _('GB'), TB: _('TB') };
    return units[unit] ?? unit;
  });
}

export function formatPercent(share: number): string {
  // Translators: a percentage. “%%” is the sign.
  return format(_('%d%%'), Math.round(share * 100));
}

/** As a player shows it: `3:07`, or `1:03:07`. */
export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  const hours = Math.floor(whole / 3600);
  const minutes = Math.floor(whole / 60) % 60;
  const parts = [...(hours > 0 ? [hours] : []), minutes, whole % 60];
  return parts.map((part, at) => String(part).padStart(at > 0 ? 2 : 1, '0')).join(':');
}

/** Without separators, as sizes in pixels are written. */
export function formatDimensions([width, height]: [number, number]): string {
  return `${width} × ${height}`;
}

export function formatItemCount(count: number): string {
  return formatCount('%d item', '%d items', count);
}

function formatTime(seconds: number, pattern: (date: GLib.DateTime) => string): string {
  // Null past the year 9999.
  const date = GLib.DateTime.new_from_unix_local(seconds) as GLib.DateTime | null;
  return date?.format(pattern(date)) ?? '';
}

function timePattern(): string {
  return desktopClock().has12Hours
    ? // Translators: a time on a 12-hour clock, as for g_date_time_format: "2:30 PM".
      // xgettext:no-javascript-format
      _('%-I:%M %p')
    : '%H:%M';
}

/** Short, and true whenever it is read, so it may stand in a sentence. `seconds` count from 1970. */
export function formatDate(seconds: number): string {
  // JavaScript's own dates take 8 ms to learn the time zone.
  const thisYear = GLib.DateTime.new_now_local().get_year();
  return formatTime(seconds, (date) =>
    date.get_year() === thisYear
      ? // Translators: a date in this year, as for g_date_time_format: "5 Mar 14:30".
        // Keep "%H:%M", which is replaced where the clock has 12 hours.
        // xgettext:no-javascript-format
        _('%-d %b %H:%M').replace('%H:%M', timePattern())
      : // Translators: a date in another year, as for g_date_time_format: "5 Mar 2019".
        // xgettext:no-javascript-format
        _('%-d %b %Y'),
  );
}

/**
 * For a column: as `formatDate`, but for today and yesterday, which are shortened if `fits` says no.
 * It must be written again when the desktop's clock has `changed`.
 */
export function formatRecentDate(seconds: number, fits: (text: string) => boolean): string {
  const now = GLib.DateTime.new_now_local();
  if (Math.abs(now.to_unix() - seconds) > 3 * DAY) return formatDate(seconds);
  // By the calendar, since a day may have 23 or 25 hours.
  const dayOf = (date: GLib.DateTime) =>
    GLib.DateTime.new_utc(...date.get_ymd(), 0, 0, 0).to_unix() / DAY;
  const age = dayOf(now) - dayOf(GLib.DateTime.new_from_unix_local(seconds));
  if (age !== 0 && age !== 1) return formatDate(seconds);
  const time = formatTime(seconds, timePattern);
  // Translators: %s is a time, such as "14:30".
  const text = format(age === 0 ? _('Today %s') : _('Yesterday %s'), time);
  return fits(text) ? text : age === 0 ? time : _('Yesterday');
}

export function formatFullDate(seconds: number): string {
  // Translators: a date and time, as for g_date_time_format: "5 March 2019, 14:30:07".
  // xgettext:no-javascript-format
  return formatTime(seconds, () => _('%-d %B %Y, %X'));
}

/** A day, with the time unless it is midnight. With `isEnd`, midnight belongs to the day before. */
export function formatDay(seconds: number, isEnd = false): string {
  const isMidnight = formatTime(seconds, () => '%H%M%S').replace(/0/g, '') === '';
  return formatTime(isEnd ? seconds - 1 : seconds, () =>
    // Translators: a day, as for g_date_time_format: "5 March 2019".
    // xgettext:no-javascript-format
    isMidnight ? _('%-d %B %Y') : `${_('%-d %B %Y')} ${timePattern()}`,
  );
}

/** As `ls -l` writes them, without the type: `rwxr-xr-x`. */
export function formatPermissions(mode: number): string {
  return [...'rwxrwxrwx']
    .map((letter, place) => {
      const set = mode & (0o400 >> place);
      const special = letter === 'x' && mode & (0o4000 >> Math.floor(place / 3));
      if (!special) return set ? letter : '-';
      const mark = place === 8 ? 't' : 's';
      return set ? mark : mark.toUpperCase();
    })
    .join('');
}

const descriptions = new Map<string, string>();

export function describeType(contentType: string): string {
  let description = descriptions.get(contentType);
  if (description === undefined) {
    description = contentType && Gio.content_type_get_description(contentType);
    descriptions.set(contentType, description);
  }
  return description;
}
