/** A process that tells the dimensions and durations of pictures, videos and sounds. */
import { mayHaveDuration } from '../kinds.js';
import { answerEach } from './answer.js';
import { dimensionsOfPicture } from './pictures.js';
import { extentOfStreams } from './streams.js';

answerEach((file) => {
  const { dimensions, seconds } = mayHaveDuration(file.get_uri())
    ? extentOfStreams(file)
    : { dimensions: dimensionsOfPicture(file), seconds: undefined };
  const isSound = dimensions?.every((side) => Number.isInteger(side) && side > 0 && side < 2 ** 24);
  return (isSound || seconds) && { dimensions: isSound ? dimensions : undefined, seconds };
});
