// Files that other programs wrote from our sources. make.sh says how.
import accountsOds from './accounts.ods' with { type: 'bytes' };
import accountsXlsx from './accounts.xlsx' with { type: 'bytes' };
import androidMp4 from './android.mp4' with { type: 'bytes' };
import hebrewPdf from './hebrew.pdf' with { type: 'bytes' };
import iphoneMov from './iphone.mov' with { type: 'bytes' };
import letterDocx from './letter.docx' with { type: 'bytes' };
import letterEpub from './letter.epub' with { type: 'bytes' };
import letterOdt from './letter.odt' with { type: 'bytes' };
import letterPdf from './letter.pdf' with { type: 'bytes' };
import letterRtf from './letter.rtf' with { type: 'bytes' };

export const SAMPLES = {
  'accounts.ods': accountsOds,
  'accounts.xlsx': accountsXlsx,
  'android.mp4': androidMp4,
  'hebrew.pdf': hebrewPdf,
  'iphone.mov': iphoneMov,
  'letter.docx': letterDocx,
  'letter.epub': letterEpub,
  'letter.odt': letterOdt,
  'letter.pdf': letterPdf,
  'letter.rtf': letterRtf,
};
