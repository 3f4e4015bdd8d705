import { formatCount } from '../../../core/limits.ts';
import { quoted, refusalAt } from '../../../formats/refusal.ts';
import type { SurfaceMesh } from '../surface.ts';
import { checkCount, coordinate, type Drawing, forEachLine, type Part } from './drawing.ts';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;

function unshared(vertices: Float64Array): SurfaceMesh {
  return { vertices, triangles: new Uint32Array(vertices.length / 3).map((_, i) => i) };
}

/** A binary file may start with "solid" too, so it is known by its length or by its zero bytes. */
export function isBinaryStl(bytes: Buffer, isNamedStl: boolean): boolean {
  if (bytes.length < HEADER_BYTES) return false;
  if (bytes.length === HEADER_BYTES + FACET_BYTES * bytes.readUInt32LE(HEADER_BYTES - 4)) return true;
  // Text in UTF-16 has no two zero bytes in a row.
  return (
    (isNamedStl || (bytes.length - HEADER_BYTES) % FACET_BYTES === 0) &&
    bytes.subarray(0, 1000).includes(Buffer.alloc(2))
  );
}

export function parseBinaryStl(path: string, bytes: Buffer, warn: (code: string, message: string) => void): Drawing {
  const announced = bytes.readUInt32LE(HEADER_BYTES - 4);
  const count = Math.floor((bytes.length - HEADER_BYTES) / FACET_BYTES);
  const whole = HEADER_BYTES + count * FACET_BYTES === bytes.length;
  checkCount(path, count, 'triangles');
  if (count !== announced) {
    const mismatch = `the binary STL file announces ${formatCount(announced)} triangles and holds ${formatCount(count)}`;
    // A program that writes as it goes leaves the count at zero.
    if (announced > 0 || !whole) throw refusalAt(path, undefined, mismatch);
    warn('stl-count', `${mismatch}; all of them are read`);
  }
  const vertices = new Float64Array(9 * count);
  for (let at = 0; at < vertices.length; at++) {
    const triangle = Math.floor(at / 9);
    vertices[at] = bytes.readFloatLE(HEADER_BYTES + triangle * FACET_BYTES + 12 + 4 * (at % 9));
    if (!(Math.abs(vertices[at]) < 1e30))
      throw refusalAt(path, undefined, `triangle ${triangle + 1} has a corner that is not finite`);
  }
  return { mesh: unshared(vertices), parts: [] };
}

/** What may follow each kind of line. */
const NEXT: Record<string, readonly string[]> = {
  solid: ['facet', 'endsolid', 'color'],
  color: ['facet', 'endsolid'],
  facet: ['outer'],
  outer: ['vertex'],
  vertex: ['vertex', 'endloop'],
  endloop: ['endfacet'],
  endfacet: ['facet', 'endsolid'],
  endsolid: ['solid'],
};

export function parseTextStl(path: string, text: string): Drawing {
  const values: number[] = [];
  const parts: Part[] = [];
  let [last, corners] = ['endsolid', 0];
  forEachLine(text, (words, line) => {
    const first = words[0].toLowerCase();
    const word = first === 'end' ? `end${words[1]?.toLowerCase()}` : first;
    if (!NEXT[last].includes(word))
      throw refusalAt(
        path,
        line,
        `${quoted(words.join(' '))} stands where an STL file has ${NEXT[last].slice(0, 2).join(' or ')}`,
      );
    last = word;
    if (word === 'solid') parts.push({ names: [words.slice(1).join(' ')], firstTriangle: values.length / 9 });
    else if (word === 'outer') corners = 0;
    else if (word === 'vertex') {
      if (words.length !== 4) throw refusalAt(path, line, 'a vertex takes three numbers');
      for (let i = 1; i < 4; i++) values.push(coordinate(path, line, words[i]));
      corners++;
    } else if (word === 'endloop') {
      if (corners !== 3) throw refusalAt(path, line, `a facet takes three vertices, not ${corners}`);
      checkCount(path, values.length / 9, 'triangles');
    }
  });
  if (last !== 'endsolid') throw refusalAt(path, undefined, 'the STL file is cut short: it does not end with endsolid');
  return { mesh: unshared(Float64Array.from(values)), parts };
}
