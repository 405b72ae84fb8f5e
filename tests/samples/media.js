// Pictures, videos and sounds that other programs wrote. make.sh says how.
import bareMp3 from './bare.mp3' with { type: 'bytes' };
import oddHeic from './odd.heic' with { type: 'bytes' };
import recordingMp4 from './recording.mp4' with { type: 'bytes' };
import recordingWebm from './recording.webm' with { type: 'bytes' };
import soundFlac from './sound.flac' with { type: 'bytes' };
import soundM4a from './sound.m4a' with { type: 'bytes' };
import soundMp3 from './sound.mp3' with { type: 'bytes' };
import soundOgg from './sound.ogg' with { type: 'bytes' };
import soundOpus from './sound.opus' with { type: 'bytes' };
import uprightAvif from './upright.avif' with { type: 'bytes' };
import uprightMp4 from './upright.mp4' with { type: 'bytes' };
import wideMkv from './wide.mkv' with { type: 'bytes' };

export const MEDIA = {
  'bare.mp3': bareMp3,
  'odd.heic': oddHeic,
  'recording.mp4': recordingMp4,
  'recording.webm': recordingWebm,
  'sound.flac': soundFlac,
  'sound.m4a': soundM4a,
  'sound.mp3': soundMp3,
  'sound.ogg': soundOgg,
  'sound.opus': soundOpus,
  'upright.avif': uprightAvif,
  'upright.mp4': uprightMp4,
  'wide.mkv': wideMkv,
};
