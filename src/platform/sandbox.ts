import GLib from 'gi://GLib';

export const inFlatpak = GLib.file_test('/.flatpak-info', GLib.FileTest.EXISTS);
