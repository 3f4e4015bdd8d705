import { isUtf8 } from 'node:buffer';
import { refusalAt } from '../refusal.ts';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

const BINARY_FILES: readonly (readonly [string, string])[] = [
  ['PK\x03\x04', 'a zip archive or a spreadsheet workbook; unpack it, or save the sheet as CSV'],
  ['\xd0\xcf\x11\xe0', 'a spreadsheet workbook; save the sheet as CSV'],
  ['%PDF-', 'a PDF document'],
  ['\x89HDF', 'an HDF5 file; export it as text'],
  ['MATLAB 5.0 MAT', 'a MATLAB file; export it as text'],
  ['\xfd7zXZ', 'packed with xz; unpack it, or use gzip'],
  ['\x28\xb5\x2f\xfd', 'packed with zstd; unpack it, or use gzip'],
  ['BZh91AY', 'packed with bzip2; unpack it, or use gzip'],
  ['\x1f\x8b', 'packed twice; unpack it once'],
  ['\xff\xfe\0\0', 'UTF-32 text; save it as UTF-8'],
  ['\0\0\xfe\xff', 'UTF-32 text; save it as UTF-8'],
];

export function isGzip(start: Uint8Array): boolean {
  return start[0] === 0x1f && start[1] === 0x8b;
}

/** From the byte-order mark or, without one, from where the zero bytes of Latin letters stand. Refuses binary files. */
export function encodingOf(path: string, start: Buffer): Encoding {
  const mark = start.toString('latin1', 0, 16);
  const binary = BINARY_FILES.find(([magic]) => mark.startsWith(magic));
  if (binary) throw refusalAt(path, undefined, `this is ${binary[1]}`);
  if (mark.startsWith('\xff\xfe')) return 'utf-16le';
  if (mark.startsWith('\xfe\xff')) return 'utf-16be';
  const pairs = Math.min(start.length, 256) >> 1;
  const zeros = [0, 0];
  for (let at = 0; at < 2 * pairs; at++) if (start[at] === 0) zeros[at & 1]++;
  if (zeros[1] > pairs / 2 && zeros[0] < pairs / 8) return 'utf-16le';
  if (zeros[0] > pairs / 2 && zeros[1] < pairs / 8) return 'utf-16be';
  if (zeros[0] + zeros[1] > pairs / 4) throw refusalAt(path, undefined, 'this is a binary file, not text');
  return 'utf-8';
}

/** What Windows-1252 has at 0x80–0x9f, where Latin-1 has control codes. Not every Node decodes these. */
const WINDOWS_1252 = '€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ';

/** UTF-8 or, where the bytes cannot be that, the Western code page of Windows. */
export function decodeBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString('utf8').replace(/^\uFEFF+/, '');
  return bytes.toString('latin1').replace(/[\x80-\x9f]/g, (letter) => WINDOWS_1252[letter.charCodeAt(0) - 0x80]);
}
