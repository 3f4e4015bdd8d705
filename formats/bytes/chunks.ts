import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../core/errors.ts';
import { FILE_LIMITS, tooLarge } from '../limits.ts';
import { fileError, refusalAt } from '../refusal.ts';
import { encodingOf, isGzip } from './encoding.ts';

const CHUNK_BYTES = 2 ** 18;

/** The bytes of an open file or pipe. Each chunk is overwritten by the next. */
export function* rawChunks(path: string, descriptor: number, limitBytes: number): Generator<Buffer> {
  if (fstatSync(descriptor).size > limitBytes) throw tooLarge(path, limitBytes, 'the file');
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let total = 0; ; ) {
    let filled = 0;
    for (let got = 1; got > 0 && filled < CHUNK_BYTES; filled += got) {
      got = readSync(descriptor, buffer, filled, CHUNK_BYTES - filled, null);
    }
    total += filled;
    if (total > limitBytes) throw tooLarge(path, limitBytes, 'the file');
    if (filled > 0) yield buffer.subarray(0, filled);
    if (filled < CHUNK_BYTES) return;
  }
}

function excessOf(path: string, unpackedBytes: number, packedBytes: number, fileBytes: number): Error | undefined {
  const { packingRatio, ratioFreeBytes } = FILE_LIMITS;
  if (unpackedBytes > fileBytes) return tooLarge(path, fileBytes, 'unpacked, the file');
  if (unpackedBytes <= Math.max(ratioFreeBytes, packingRatio * packedBytes)) return undefined;
  return refusalAt(path, undefined, `unpacked, the file is larger than the limit of ${packingRatio} times its size`);
}

/** A gzip file ends with its unpacked size. One that is cut off ends with any four bytes, so they must be credible. */
function checkStatedSize(path: string, descriptor: number, fileBytes: number): void {
  const { size } = fstatSync(descriptor);
  if (size < 4) return;
  const tail = Buffer.alloc(4);
  readSync(descriptor, tail, 0, 4, size - 4);
  const bestRatio = 1032;
  const excess = tail.readUInt32LE() <= bestRatio * size && excessOf(path, tail.readUInt32LE(), size, fileBytes);
  if (excess) throw new InputError(`${excess.message}, going by its last bytes; or else it is cut off`);
}

async function* unpackedChunks(path: string, descriptor: number, fileBytes: number): AsyncGenerator<Buffer> {
  const raw = rawChunks(path, descriptor, fileBytes);
  const first: Buffer | undefined = raw.next().value;
  if (!first) return;
  if (!isGzip(first)) {
    yield first;
    return yield* raw;
  }
  checkStatedSize(path, descriptor, fileBytes);
  const [{ createGunzip }, { Readable, pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  let packedBytes = Math.max(first.length, fstatSync(descriptor).size);
  function* copies(start: Buffer): Generator<Buffer> {
    yield Buffer.from(start);
    let read = start.length;
    for (const chunk of raw) {
      // A pipe has no size but what has come through it.
      read += chunk.length;
      packedBytes = Math.max(packedBytes, read);
      yield Buffer.from(chunk);
    }
  }
  const packed = Readable.from(copies(first), { highWaterMark: 1 });
  let total = 0;
  try {
    // A failure anywhere in the pipeline surfaces in the loop.
    for await (const chunk of pipeline(packed, createGunzip({ chunkSize: CHUNK_BYTES }), () => {})) {
      total += chunk.length;
      const excess = excessOf(path, total, packedBytes, fileBytes);
      if (excess) throw excess;
      yield chunk;
    }
  } finally {
    raw.return(undefined);
  }
}

/** A text file in pieces: unpacked, and with UTF-16 turned into UTF-8. A piece is valid until the next is asked for. */
export async function* textChunks(path: string, fileBytes: number = FILE_LIMITS.fileBytes): AsyncGenerator<Buffer> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    let decoder: TextDecoder | null | undefined;
    for await (const chunk of unpackedChunks(path, descriptor, fileBytes)) {
      if (decoder === undefined) {
        const encoding = encodingOf(path, chunk);
        decoder = encoding === 'utf-8' ? null : new TextDecoder(encoding);
      }
      yield decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
    }
  } catch (error) {
    throw fileError(path, 'read', error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
