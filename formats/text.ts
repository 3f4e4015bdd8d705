import { closeSync, openSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { rawChunks } from './bytes/chunks.ts';
import { decodeBytes, encodingOf, isGzip } from './bytes/encoding.ts';
import { FILE_LIMITS, tooLarge } from './limits.ts';
import { fileError } from './refusal.ts';

function readBytes(path: string, limitBytes: number): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const bytes = Buffer.concat(Array.from(rawChunks(path, descriptor, limitBytes), (chunk) => Buffer.from(chunk)));
    return isGzip(bytes) ? gunzipSync(bytes, { maxOutputLength: limitBytes }) : bytes;
  } finally {
    closeSync(descriptor);
  }
}

/** A whole text file however it was saved: gzipped or not, in UTF-8, UTF-16 or Windows-1252. Lines end in LF. */
export function readText(path: string, limitBytes: number = FILE_LIMITS.textBytes): string {
  try {
    const bytes = readBytes(path, limitBytes);
    const encoding = encodingOf(path, bytes);
    const text = encoding === 'utf-8' ? decodeBytes(bytes) : new TextDecoder(encoding).decode(bytes);
    return text.replace(/\r\r\n|\r\n?/g, '\n');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') {
      throw tooLarge(path, limitBytes, 'unpacked, the file');
    }
    throw fileError(path, 'read', error);
  }
}
