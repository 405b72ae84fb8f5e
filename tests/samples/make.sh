#!/bin/sh
# Makes the samples in this folder again, from the sources beside them. The tests do not run it,
# because it needs LibreOffice, ffmpeg 6, avifenc, ImageMagick and exiftool.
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

# 64 × 32 and 3 seconds, as stored.
clip() { ffmpeg -v error -y -f lavfi -i color=blue:size=64x32:rate=2:duration=3 "$@"; }
clip -c:v libx264 plain.mp4
ffmpeg -v error -y -display_rotation 90 -i plain.mp4 -c copy upright.mp4
rm plain.mp4
clip -vf setsar=3/2 -c:v mpeg4 wide.mkv
# As a browser records it, with no duration in its header.
clip -f webm - >recording.webm
clip -c:v mpeg4 -g 2 -movflags frag_keyframe+empty_moov recording.mp4
clip -frames:v 1 plain.png
avifenc --irot 1 plain.png upright.avif >/dev/null
rm plain.png
command convert -size 65x33 xc:blue odd.heic

sound() { ffmpeg -v error -y -f lavfi -i anullsrc=r=8000:cl=mono:d=3 "$@"; }
for format in flac ogg opus m4a mp3; do sound sound.$format; done
# Its bit rate varies, and no header states its duration.
ffmpeg -v error -y -f lavfi -i anoisesrc=r=8000:d=1:seed=1,adelay=2000 -q:a 5 -write_xing 0 bare.mp3
