import { readFileSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { InputError, type Warning } from '../../../core/errors.ts';
import { isGzip } from '../../../formats/bytes/encoding.ts';
import { tooLarge } from '../../../formats/limits.ts';
import { fileError } from '../../../formats/refusal.ts';
import { readText } from '../../../formats/text.ts';
import type { Drawing } from './drawing.ts';
import { parseObj } from './obj.ts';
import { isBinaryStl, parseBinaryStl, parseTextStl } from './stl.ts';

/** An STL text of about two million triangles. */
const MOST_BYTES = 500 * 2 ** 20;

function readBytes(path: string): Buffer {
  try {
    const stats = statSync(path);
    if (stats.size > MOST_BYTES) throw tooLarge(path, MOST_BYTES, 'the file');
    if (!stats.isFile() && !stats.isDirectory()) return Buffer.alloc(0);
    const stored = readFileSync(path);
    return isGzip(stored) ? gunzipSync(stored, { maxOutputLength: MOST_BYTES }) : stored;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE')
      throw tooLarge(path, MOST_BYTES, 'unpacked, the file');
    throw fileError(path, 'read', error);
  }
}

const isNamed = (path: string, extension: string): boolean =>
  path.toLowerCase().replace(/\.gz$/, '').endsWith(extension);

/** By its content, and failing that by its name. */
function formatOf(path: string, bytes: Buffer): 'binary' | 'stl' | 'obj' | undefined {
  if (isBinaryStl(bytes, isNamed(path, '.stl'))) return 'binary';
  const head = bytes.toString('latin1', 0, 65_536).replace(/[\0\xbb\xbf\xef\xfe\xff]/g, '');
  if (/^\s*solid\b/i.test(head)) return 'stl';
  if (/^[ \t]*v[ \t]+[-+.\d]/m.test(head) || isNamed(path, '.obj')) return 'obj';
  return isNamed(path, '.stl') ? 'stl' : undefined;
}

/** Whether it is an STL or OBJ file. Any other body is taken for a NEC deck. */
export const isSurfaceFile = (path: string): boolean =>
  isNamed(path, '.stl') || isNamed(path, '.obj') || formatOf(path, readBytes(path)) !== undefined;

/** An STL file, binary or text, or an OBJ file; gzipped or not. */
export function readDrawing(path: string, warnings: Warning[]): Drawing {
  const warn = (code: string, message: string): void => {
    if (!warnings.some((earlier) => earlier.code === code)) warnings.push({ code, message: `${path}: ${message}` });
  };
  const bytes = readBytes(path);
  const format = formatOf(path, bytes);
  if (!format) throw new InputError(`${path} is neither an STL nor an OBJ file`);
  const drawing =
    format === 'binary'
      ? parseBinaryStl(path, bytes, warn)
      : (format === 'stl' ? parseTextStl : parseObj)(path, readText(path, MOST_BYTES), warn);
  if (drawing.mesh.triangles.length === 0) throw new InputError(`${path}: the file has no triangles`);
  return drawing;
}
