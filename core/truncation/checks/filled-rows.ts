// Software that wants a whole sphere has the rows that were not measured filled: with zeros, a floor level or a copy.
import type { Warning } from '../../errors.ts';
import { type NearField, selectRows } from '../../fields/field.ts';
import { rowPowers } from '../../kernels/entries.ts';
import { withArena } from '../../kernels/linalg.ts';
import { rounded } from '../../units.ts';

/** No field falls by this much from one row to all that follow. */
const CLIFF = 10 ** (-30 / 10);

function rowOf({ grid, values }: NearField, row: number): Float64Array {
  const width = 4 * grid.phiDeg.length;
  return values.subarray(row * width, (row + 1) * width);
}

function rowPowersOf({ grid, values }: NearField): Float64Array {
  return withArena((arena) =>
    rowPowers(arena.store({ rows: grid.thetaDeg.length, cols: 4 * grid.phiDeg.length, re: values })),
  );
}

/** How many of these rows, from the first on, are fill. One row alone may be a null, and is left to the fit. */
function filledCount(
  near: NearField,
  powers: Float64Array,
  rows: readonly number[],
): { count: number; copies: boolean } {
  const first = rowOf(near, rows[0]);
  const differs = rows.findIndex((row) => rowOf(near, row).some((value, at) => value !== first[at]));
  let loudest = 0;
  for (const [i, row] of rows.slice(0, -2).entries()) {
    const power = powers[row];
    if (i >= 2 && loudest < CLIFF * power) return { count: i, copies: false };
    loudest = Math.max(loudest, power);
  }
  const last = rows.length - 3;
  return { count: differs >= 3 && differs <= last ? differs - 1 : 0, copies: true };
}

/** The scan without the filled rows at either end. */
export function withoutFill(near: NearField): { near: NearField; warnings: Warning[] } {
  const { thetaDeg, phiDeg } = near.grid;
  // What is no grid of numbers is refused later.
  if (thetaDeg.length < 5 || near.values.length !== 4 * thetaDeg.length * phiDeg.length) return { near, warnings: [] };
  const rows = [...thetaDeg.keys()];
  const powers = rowPowersOf(near);
  const end = filledCount(near, powers, rows.toReversed());
  const start = filledCount(near, powers, rows.slice(0, rows.length - end.count));
  // A field that is the same all round the zenith is no copy.
  const kept = rows.slice(start.copies ? 0 : start.count, rows.length - end.count);
  const at = (row: number): string => `θ = ${rounded(thetaDeg[row], 6)}°`;
  const warning = (message: string): Warning => ({ code: 'filled-rows', message });
  const [first, last] = [kept[0], kept[kept.length - 1]];
  const fill = end.copies ? 'are copies of that row' : 'hold zeros, or next to nothing';
  const warnings = [
    ...(first > 0
      ? [
          warning(
            `the rows before ${at(first)} hold zeros, or next to nothing. They are left out, so the scan starts at ${at(first)}`,
          ),
        ]
      : []),
    ...(end.count > 0
      ? [warning(`the rows past ${at(last)} ${fill}. They are left out, so the scan ends at ${at(last)}`)]
      : []),
  ];
  return { near: warnings.length > 0 ? selectRows(near, kept) : near, warnings };
}

/** Cuts that were not measured, and were filled with zeros. */
export function emptyCutWarnings({ grid: { phiDeg }, values }: NearField): Warning[] {
  const isEmpty = (column: number): boolean => {
    for (let at = 4 * column; at < values.length; at += 4 * phiDeg.length) {
      if (values[at] !== 0 || values[at + 1] !== 0 || values[at + 2] !== 0 || values[at + 3] !== 0) return false;
    }
    return true;
  };
  const empty = phiDeg.filter((_, column) => isEmpty(column)).map((phi) => `${rounded(phi, 6)}°`);
  if (empty.length === 0) return [];
  const where =
    empty.length > 4 ? `${empty.length} values of φ from ${empty[0]} to ${empty.at(-1)}` : `φ = ${empty.join(', ')}`;
  const message = `every sample is zero at ${where}, and is taken for a measured null. Take those lines out of the table, so that they count as missing`;
  return [{ code: 'filled-cuts', message }];
}
