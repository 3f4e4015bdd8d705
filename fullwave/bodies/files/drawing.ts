import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/limits.ts';
import { quoted, refusalAt } from '../../../formats/refusal.ts';
import type { SurfaceMesh } from '../surface.ts';

export const MOST_TRIANGLES = 4_000_000;

/** A run of triangles that go by the same names: a solid, or an object, its groups and its material. */
export interface Part {
  readonly names: readonly string[];
  readonly firstTriangle: number;
}

/** A surface as its file has it, in the file's unit and axes. */
export interface Drawing {
  readonly mesh: SurfaceMesh;
  readonly parts: readonly Part[];
}

export function checkCount(path: string, count: number, what: string, most: number = MOST_TRIANGLES): void {
  if (count > most)
    throw new InputError(`${path}: it has more than ${formatCount(most)} ${what}; export it with a coarser tolerance`);
}

/** Calls `visit` with the words of each line that has any, and its number. */
export function forEachLine(text: string, visit: (words: string[], line: number) => void): void {
  for (let from = 0, line = 1; from < text.length; line++) {
    const end = text.indexOf('\n', from);
    const to = end < 0 ? text.length : end;
    const content = text.slice(from, to).trim();
    if (content) visit(content.split(/\s+/, 100_000), line);
    from = to + 1;
  }
}

/** Some exporters follow the locale and write decimal commas, which mean nothing else here. */
export function coordinate(path: string, line: number, word: string): number {
  const value = Number(word.includes(',') ? word.replace(',', '.') : word);
  if (!(Math.abs(value) < 1e30) || /^0[box]/i.test(word))
    throw refusalAt(path, line, `${quoted(word)} is not a coordinate`);
  return value;
}
