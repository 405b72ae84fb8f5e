/** The kinds of file that people ask for, told by a name's ending. */

import { volumeNamesOf } from './archive/volume-names.js';

export const KINDS = ['image', 'video', 'audio', 'document', 'archive', 'code'] as const;
export type Kind = (typeof KINDS)[number];

const RAW = 'dng cr2 cr3 crw nef nrw arw sr2 srf orf raf rw2 rwl pef srw 3fr iiq erf kdc dcr x3f';

/** Not the system's content types, which differ between versions, and take `.ts` for a video. */
const ENDINGS: Record<Kind, string> = {
  image: `jpg jpeg jpe jfif png apng gif webp avif heic heif jxl jp2 bmp tif tiff svg svgz ico icns
    psd xcf kra ora exr hdr tga pbm pgm ppm pnm xpm qoi hif ${RAW}`,
  video: 'mp4 m4v mkv webm avi mov qt wmv asf flv mpg mpeg m2ts mts ogv 3gp 3g2 vob mxf dv',
  audio: `mp3 flac ogg oga opus wav aac m4a m4b wma aif aiff ape wv mka mpc mid midi amr ac3 dsf au
    caf spx`,
  document: `pdf txt md markdown rst adoc org tex rtf doc docx docm dot dotx odt ott fodt xls xlsx xlsm
    ods ots fods csv tsv ppt pptx pps ppsx odp otp fodp odg epub mobi azw3 fb2 djvu xps oxps ps pages
    numbers wpd abw`,
  archive: `zip tar gz tgz bz2 tbz tbz2 xz txz zst tzst lz lz4 lzma lzo z 7z rar cab cpio arj lha lzh
    iso dmg deb rpm apk jar war whl zipx tlz cbz cbr cb7 flatpak snap`,
  code: `c h cc cpp cxx hh hpp hxx m mm cs java kt kts scala groovy gradle go rs zig d swift dart vala
    js mjs cjs jsx ts tsx vue svelte py pyi pyx rb php pl pm lua tcl r jl hs ml mli fs ex exs erl clj
    el lisp scm nim sh bash zsh fish ps1 bat sql html htm css scss sass less xml xsl json jsonc yaml
    yml toml ini cmake mk nix proto asm s f90 pas vb ui ipynb`,
};

const BY_ENDING = new Map(
  KINDS.flatMap((kind) => ENDINGS[kind].split(/\s+/).map((ending) => [ending, kind] as const)),
);

/** In small letters and without its dot; empty if there is none. */
export function endingOf(name: string): string {
  return /\.([^./]*)$/.exec(name)?.[1].toLowerCase() ?? '';
}

/** Whether it can be expected to be an archive that we read, or a part of one. */
export function isExtractable(name: string): boolean {
  const ending = endingOf(name);
  if (volumeNamesOf(name)) return true;
  return kindOfEnding(ending) === 'archive' && !/^(dmg|flatpak|snap|arj|lha|lzh)$/.test(ending);
}

export function kindOfEnding(ending: string): Kind | undefined {
  return BY_ENDING.get(ending);
}

/** A camera's own format, which holds a finished picture beside the sensor's data. */
export const isRaw = (ending: string) => RAW.split(' ').includes(ending);

/** Whether a file of this name may say when it was taken. */
export function mayHaveDateTaken(name: string): boolean {
  const ending = endingOf(name);
  return (
    /^(jpe?g|jpe|tiff?|png|webp|avif|hei[cf]|hif|jxl|mov|qt|mp4|m4v|3g[p2])$/.test(ending) ||
    isRaw(ending)
  );
}

/** Not for a RAW file, whose header describes its thumbnail. */
export function mayHaveDimensions(name: string): boolean {
  const ending = endingOf(name);
  const kind = kindOfEnding(ending);
  return kind === 'video' || (kind === 'image' && !isRaw(ending));
}

export function mayHaveDuration(name: string): boolean {
  const kind = kindOfEnding(endingOf(name));
  return kind === 'video' || kind === 'audio';
}
