import { InputError } from '../../core/errors.ts';
import type { Field } from '../../core/fields/field.ts';
import { type Grid, isFullCircle, uniformStep } from '../../core/fields/grid.ts';

/** A φ as a writer prints it, and the column of the grid that holds it. */
export interface PhiColumn {
  readonly deg: number;
  readonly column: number;
}

/**
 * The φ axis as other programs expect it: a sector across φ = 0 in one piece, from negative angles, and with `closed`
 * a full circle with both its ends.
 */
export function phiColumns(grid: Grid, closed: boolean): PhiColumn[] {
  const columns = grid.phiDeg.map((deg, column) => ({ deg, column }));
  if (isFullCircle(grid)) {
    return closed && columns.length > 2 ? [...columns, { deg: columns[0].deg + 360, column: 0 }] : columns;
  }
  const gapBefore = grid.phiDeg.map((deg, i, all) => deg - (i > 0 ? all[i - 1] : all[all.length - 1] - 360));
  const first = gapBefore.indexOf(gapBefore.reduce((a, b) => Math.max(a, b)));
  if (first === 0) return columns;
  return [...columns.slice(first).map(({ deg, column }) => ({ deg: deg - 360, column })), ...columns.slice(0, first)];
}

/** The step of an even axis, 0 for a single angle, else undefined. */
export function evenStep(axisDeg: readonly number[]): number | undefined {
  return axisDeg.length === 1 ? 0 : uniformStep(axisDeg);
}

/** Where the four numbers of a sample start. */
export function valuesAt({ grid }: Field, row: number, column: number): number {
  return 4 * (row * grid.phiDeg.length + column);
}

export function unevenRefusal(ending: string, axis: string): InputError {
  return new InputError(`a ${ending} file needs even steps in ${axis}; write a .csv table or a .ffe instead`);
}
