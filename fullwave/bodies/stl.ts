import { InputError } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';

export type Triangle = readonly [Vector3, Vector3, Vector3];

const HEADER_BYTES = 84;
const FACET_BYTES = 50;

function binaryTriangles(bytes: Buffer): Triangle[] {
  const count = bytes.readUInt32LE(HEADER_BYTES - 4);
  const held = Math.floor((bytes.length - HEADER_BYTES) / FACET_BYTES);
  if (held !== count) throw new InputError(`the binary STL file announces ${count} triangles and holds ${held}`);
  const vertex = (at: number): Vector3 => [bytes.readFloatLE(at), bytes.readFloatLE(at + 4), bytes.readFloatLE(at + 8)];
  return Array.from({ length: count }, (_, i) => {
    const at = HEADER_BYTES + i * FACET_BYTES;
    const triangle: Triangle = [vertex(at + 12), vertex(at + 24), vertex(at + 36)];
    if (!triangle.flat().every(Number.isFinite))
      throw new InputError(`triangle ${i + 1} has a corner that is not finite`);
    return triangle;
  });
}

/** Some exporters follow the locale and write decimal commas, which mean nothing else here. */
function textTriangles(text: string): Triangle[] {
  const triangles: Triangle[] = [];
  let corners: Vector3[] = [];
  let ended = false;
  for (const [i, line] of text.split(/\r*\n|\r/).entries()) {
    const [word, ...rest] = line.trim().toLowerCase().split(/\s+/);
    if (word) ended = word === 'endsolid' || (word === 'end' && rest[0] === 'solid');
    if (word === 'vertex') {
      const [x, y, z] = rest.map((field) => Number(field.replace(',', '.')));
      if (rest.length !== 3 || ![x, y, z].every(Number.isFinite))
        throw new InputError(`line ${i + 1}: a vertex takes three numbers`);
      corners.push([x, y, z]);
    } else if (word === 'endloop') {
      if (corners.length !== 3)
        throw new InputError(`line ${i + 1}: a facet takes three vertices, not ${corners.length}`);
      triangles.push([corners[0], corners[1], corners[2]]);
      corners = [];
    }
  }
  if (!ended) throw new InputError('the STL file is cut short, or is none: it does not end with endsolid');
  return triangles;
}

/** A binary file may start with "solid" too, so it is known by its length or, if damaged, by its name and zero bytes. */
export function isBinaryStl(bytes: Buffer, isNamedStl: boolean): boolean {
  if (bytes.length < HEADER_BYTES) return false;
  if (bytes.length === HEADER_BYTES + FACET_BYTES * bytes.readUInt32LE(HEADER_BYTES - 4)) return true;
  // Text in UTF-16 has no two zero bytes in a row.
  return isNamedStl && bytes.subarray(0, 1000).includes(Buffer.alloc(2));
}

/** The triangles of a binary STL file, or of the text of one. */
export function parseStl(content: Buffer | string): Triangle[] {
  const triangles = typeof content === 'string' ? textTriangles(content) : binaryTriangles(content);
  if (triangles.length === 0) throw new InputError('the STL file has no triangles');
  return triangles;
}
