#!/bin/sh
# Makes the samples in this folder again, from the sources beside them. The tests do not run it,
# because it needs LibreOffice, ffmpeg and exiftool.
set -eu
cd "$(dirname "$0")"
convert() { soffice --headless --convert-to "$@" >/dev/null; }
for format in docx odt rtf epub pdf; do convert $format letter.fodt; done
convert pdf hebrew.fodt
for format in xlsx ods; do convert $format accounts.fods; done

film() { ffmpeg -v error -y -f lavfi -i color=blue:size=32x16:duration=0.2 -c:v mpeg4 "$@"; }
film -metadata creation_time=2024-03-01T10:30:00Z android.mp4
# As an iPhone writes it: the header has the time of the export.
film -metadata creation_time=2025-01-01T00:00:00Z iphone.mov
exiftool -q -overwrite_original -Keys:CreationDate='2024:03:01 10:30:00+09:00' iphone.mov
