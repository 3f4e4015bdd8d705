import type { NearField } from '../../../fields/field.ts';
import { isOnSide, type Place, type Side } from './faults.ts';

/** With mechanical oversampling one probe gives several rows, so a row is held against those this far around it. */
const NEIGHBOURHOOD_DEG = 12;
const SILENT_SHARE = 0.1;

/** The power in each row of one port on one side of the zenith. */
function portPowers({ grid, values }: NearField, port: number, side: Side): number[] {
  const columns = grid.phiDeg.length;
  return grid.thetaDeg.map((_, row) => {
    let power = 0;
    for (let column = 0; column < columns; column++) {
      if (!isOnSide(side, grid.phiDeg[column])) continue;
      const at = 4 * (row * columns + column) + 2 * port;
      power += values[at] ** 2 + values[at + 1] ** 2;
    }
    return power;
  });
}

/** The rows in which a port falls silent all at once. A null of the pattern does so gradually. */
export function silentRows(near: NearField): Place[] {
  const { thetaDeg } = near.grid;
  const ports = [0, 1].flatMap((port) => (['near', 'far'] as const).map((side) => portPowers(near, port, side)));
  const strongest = Math.max(...ports.flat());
  const isSilent = (powers: number[], row: number): boolean => {
    const around = powers
      .filter(
        (_, other) => Math.abs(thetaDeg[other] - thetaDeg[row]) <= NEIGHBOURHOOD_DEG || Math.abs(other - row) <= 2,
      )
      .sort((a, b) => a - b);
    const usual = around[Math.floor(0.6 * around.length)];
    if (!(powers[row] < SILENT_SHARE * usual && usual > 1e-4 * strongest)) return false;
    // Walk out of the gap: on some side the power must jump back within one row.
    return [-1, 1].some((way) => {
      let edge = row;
      while (powers[edge + way] < SILENT_SHARE * usual) edge += way;
      const [back, beyond = 0] = [powers[edge + way], powers[edge + 2 * way]];
      // Beside a null that falls on a row, it grows fourfold from the first row to the second.
      return back > 8 * powers[edge] && back > 0.3 * usual && back > 0.33 * beyond;
    });
  };
  return thetaDeg.flatMap((_, row) => {
    const [thetaNear, thetaFar, phiNear, phiFar] = ports.map((powers) => isSilent(powers, row));
    const [theta, phi, near, far] = [
      thetaNear || thetaFar,
      phiNear || phiFar,
      thetaNear || phiNear,
      thetaFar || phiFar,
    ];
    if (!(theta || phi)) return [];
    const kind = theta && phi ? 'both' : theta ? 'theta' : 'phi';
    return { kind, side: near && far ? 'all' : near ? 'near' : 'far', first: row, last: row };
  });
}
