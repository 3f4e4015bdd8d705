import { InputError } from '../errors.ts';
import { rounded } from '../units.ts';
import type { Field } from './field.ts';
import { ANGLE_TOLERANCE_DEG, isFullCircle } from './grid.ts';

/** The two places on an axis that enclose an angle, each with its weight. */
function enclosing(axisDeg: readonly number[], deg: number): [number, number][] | undefined {
  const above = axisDeg.findIndex((angle) => angle >= deg - ANGLE_TOLERANCE_DEG);
  if (above >= 0 && axisDeg[above] <= deg + ANGLE_TOLERANCE_DEG) return [[above, 1]];
  if (above <= 0) return undefined;
  const share = (deg - axisDeg[above - 1]) / (axisDeg[above] - axisDeg[above - 1]);
  return [
    [above - 1, 1 - share],
    [above, share],
  ];
}

/** Whether the samples after column `column` and before the next are near enough to be neighbours. */
export function joinsNextColumn({ grid }: Field, column: number): boolean {
  const { phiDeg } = grid;
  const gap = (from: number): number => {
    const at = (from + phiDeg.length) % phiDeg.length;
    return (phiDeg[at + 1] ?? phiDeg[0] + 360) - phiDeg[at];
  };
  return gap(column) <= 60 && (isFullCircle(grid) || gap(column) <= 2.01 * Math.max(gap(column - 1), gap(column + 1)));
}

/**
 * Re Eθ, Im Eθ, Re Eφ and Im Eφ in any direction, linear between samples. φ wraps round, and a negative θ means the
 * direction (−θ, φ + 180°), with the components that belong there.
 */
export function valueAt(field: Field, thetaDeg: number, phiDeg: number): [number, number, number, number] {
  const { grid, values } = field;
  const turned = phiDeg + (thetaDeg < 0 ? 180 : 0) - grid.phiDeg[0];
  const phi = grid.phiDeg[0] + turned - 360 * Math.floor((turned + ANGLE_TOLERANCE_DEG) / 360);
  const rows = enclosing(grid.thetaDeg, Math.abs(thetaDeg));
  const columns = enclosing([...grid.phiDeg, grid.phiDeg[0] + 360], phi);
  if (!rows || !columns || (columns.length > 1 && !joinsNextColumn(field, columns[0][0]))) {
    throw new InputError(`the field has no samples around θ = ${rounded(thetaDeg, 7)}°, φ = ${rounded(phiDeg, 7)}°`);
  }
  const result: [number, number, number, number] = [0, 0, 0, 0];
  for (const [row, rowWeight] of rows) {
    for (const [column, columnWeight] of columns) {
      const at = 4 * (row * grid.phiDeg.length + (column % grid.phiDeg.length));
      for (let part = 0; part < 4; part++) result[part] += rowWeight * columnWeight * values[at + part];
    }
  }
  return result;
}
