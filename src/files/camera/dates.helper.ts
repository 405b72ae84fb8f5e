/** A process that tells when photos and videos were taken. */
import { answerEach } from './answer.js';
import { photoTagsOf } from './tags.js';

answerEach((file) => photoTagsOf(file).taken);
