import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Source } from '../../emulator/sources/source.ts';

/** Reads an .and file and its table as a solver would: J = n × H and M = E × n on the cell round each sample. */
export function boxAsDipoles(path: string): Source[] {
  const text = readFileSync(path, 'utf8');
  const [centre, size] = ['center', 'size'].map((key) =>
    (new RegExp(`${key}='(.*)'`).exec(text)?.[1] ?? '').split(',').map((part) => Number.parseFloat(part) / 1e3),
  );
  const table = readFileSync(join(dirname(path), /"([^"]*\.nfd)"/.exec(text)?.[1] ?? ''), 'utf8');
  const rows = table
    .trim()
    .split('\n')
    .slice(3)
    .map((line) => line.split(',').slice(1).map(Number));
  return [0, 1, 2].flatMap((axis) =>
    [-1, 1].flatMap((sign) => {
      const side = rows.filter((row) => Math.abs(row[axis] - centre[axis] - (sign * size[axis]) / 2) < 1e-5);
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
      const normalCross = (row: number[], first: number, factor: number) => {
        const part = (of: number, by: number) => ({ re: by * row[first + 2 * of], im: by * row[first + 2 * of + 1] });
        const weight = (factor * sign * size[u] * size[v]) / side.length;
        return [0, 1, 2].map((each) => (each === u ? part(v, -weight) : part(u, each === v ? weight : 0)));
      };
      return side.flatMap((row) => [
        { type: 'electric-dipole', position: row.slice(0, 3), moment: normalCross(row, 9, 1) },
        { type: 'magnetic-dipole', position: row.slice(0, 3), moment: normalCross(row, 3, -1) },
      ]) as unknown as Source[];
    }),
  );
}
