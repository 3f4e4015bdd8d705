import type { Vector3 } from '../../../core/fields/box.ts';
import { quoted, refusalAt } from '../../../formats/refusal.ts';
import { withTriangles } from '../mesh.ts';
import { checkCount, coordinate, type Drawing, forEachLine, MOST_TRIANGLES, type Part } from './drawing.ts';
import { triangulate } from './polygon.ts';

const MOST_CORNERS = 2000;
/** These say how a surface looks, not where it is. */
const APPEARANCE = new Set(
  'vt vn vp s mg mtllib maplib usemap bevel c_interp d_interp lod shadow_obj trace_obj'.split(' '),
);
const FREE_FORM = new Set('cstype deg bmat step curv curv2 surf parm trim hole scrv sp end con ctech stech'.split(' '));

/** Wavefront OBJ: its faces, and the names of their objects, groups and materials. */
export function parseObj(path: string, text: string, warn: (code: string, message: string) => void): Drawing {
  const values: number[] = [];
  const corners: number[] = [];
  const parts: Part[] = [];
  const names: Record<string, string[]> = { o: [], g: [], usemtl: [] };
  let carried: string[] = [];

  const vertexIndex = (word: string, line: number): number => {
    const count = values.length / 3;
    const given = /^[+-]?\d+(\/|$)/.test(word) ? Number.parseInt(word, 10) : 0;
    if (given === 0 || Math.abs(given) > count)
      throw refusalAt(path, line, `${quoted(word)} is none of the ${count} vertices that stand before this face`);
    return given < 0 ? count + given : given - 1;
  };
  const addFace = (words: readonly string[], line: number): void => {
    if (words.length < 3 || words.length > MOST_CORNERS)
      throw refusalAt(path, line, `a face takes from 3 to ${MOST_CORNERS} vertices, not ${words.length}`);
    const ring = words.map((word) => vertexIndex(word, line));
    const point = (i: number): Vector3 => [values[3 * i], values[3 * i + 1], values[3 * i + 2]];
    corners.push(...(ring.length === 3 ? ring : triangulate(ring.map(point)).map((at) => ring[at])));
    checkCount(path, corners.length / 3, 'triangles');
  };

  forEachLine(text, (own, line) => {
    const comment = own.findIndex((word) => word.startsWith('#'));
    const words = [...carried, ...(comment < 0 ? own : own.slice(0, comment))];
    carried = [];
    if (words.at(-1)?.endsWith('\\')) {
      if (words.length > MOST_CORNERS) throw refusalAt(path, line, 'the line is continued too often');
      carried = [...words.slice(0, -1), words[words.length - 1].slice(0, -1)].filter(Boolean);
      return;
    }
    const [keyword, ...rest] = words;
    if (keyword === 'v') {
      // A weight or a colour may follow.
      if (![3, 4, 6, 7].includes(rest.length)) throw refusalAt(path, line, 'a vertex takes three numbers');
      for (let i = 0; i < 3; i++) values.push(coordinate(path, line, rest[i]));
      checkCount(path, values.length / 3, 'vertices', 3 * MOST_TRIANGLES);
    } else if (keyword === 'f' || keyword === 'fo') addFace(rest, line);
    else if (Object.hasOwn(names, keyword)) {
      if (keyword === 'o') names.g = [];
      names[keyword] = [rest.join(' ')];
      if (parts.at(-1)?.firstTriangle === corners.length / 3) parts.pop();
      parts.push({ names: Object.values(names).flat(), firstTriangle: corners.length / 3 });
    } else if (keyword === 'l' || keyword === 'p')
      warn('obj-lines', `its lines and points, the first on line ${line}, have no area and are left out`);
    else if (FREE_FORM.has(keyword))
      throw refusalAt(path, line, `${quoted(keyword)} belongs to a free-form surface: export the body as polygons`);
    else if (keyword !== undefined && !APPEARANCE.has(keyword))
      throw refusalAt(path, line, `${quoted(keyword)} starts no line of an OBJ file`);
  });
  if (carried.length > 0) throw refusalAt(path, undefined, 'the OBJ file is cut short: its last line is continued');
  return { mesh: withTriangles({ vertices: Float64Array.from(values) }, corners), parts };
}
