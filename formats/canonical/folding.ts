import { isFullCircle } from '../../core/fields/grid.ts';
import type { Warn } from '../format.ts';
import { FIRST_FOLDED_RANK, type Sheet } from './placement.ts';
import type { NegativeTheta } from './samples.ts';

/** How badly the two halves of the sphere join under each rule, as sums of squares. */
export type Misfit = Record<NegativeTheta, number>;

const THIRD_DIFFERENCE = [1, -3, 3, -1];

/** The third difference along φ where the half from negative θ meets the other. The sheet was filled as continuous. */
export function seamMisfit({ grid, values, ranks }: Sheet): Misfit {
  const misfit = { continuous: 0, folded: 0 };
  const columns = grid.phiDeg.length;
  if (columns < 12 || !isFullCircle(grid)) return misfit;
  const isFolded = (cell: number): boolean => ranks[cell] >= FIRST_FOLDED_RANK;
  let inner = 0;
  for (let row = 0; row < grid.thetaDeg.length; row++) {
    const cellAt = (column: number): number => row * columns + (column % columns);
    const thirdDifference = (first: number, foldedSign: number): number => {
      let sum = 0;
      for (let part = 0; part < 4; part++) {
        const term = (weight: number, cell: number): number =>
          weight * values[4 * cell + part] * (isFolded(cell) ? foldedSign : 1);
        sum += THIRD_DIFFERENCE.reduce((total, weight, i) => total + term(weight, cellAt(first + i)), 0) ** 2;
      }
      return sum;
    };
    for (let first = 0; first < columns && grid.thetaDeg[row] % 180 !== 0; first++) {
      if (isFolded(cellAt(first + 1)) === isFolded(cellAt(first + 2))) continue;
      misfit.continuous += thirdDifference(first, 1);
      misfit.folded += thirdDifference(first, -1);
      inner += thirdDifference(first + 2, 1);
    }
  }
  // A pattern that is as rough away from the seam is too coarsely sampled to tell.
  const worst = Math.max(misfit.continuous, misfit.folded);
  return worst > 10 * inner ? misfit : { continuous: 0, folded: 0 };
}

/**
 * The rule under which the halves join ten times better than under the other, if there is one. A seam in a null, where
 * both misfits are negligible beside `peakPower`, shows nothing.
 */
export function evidentRule({ continuous, folded }: Misfit, peakPower: number): NegativeTheta | undefined {
  if (Math.max(continuous, folded) < 1e-4 * peakPower) return undefined;
  return folded > 10 * continuous ? 'continuous' : continuous > 10 * folded ? 'folded' : undefined;
}

/** The rule that was asked for, else the one that the data show, else the format's usual one. */
export function ruleFor(
  usual: NegativeTheta,
  evident: NegativeTheta | undefined,
  given: NegativeTheta | undefined,
  warn: Warn,
): NegativeTheta {
  const rule = given ?? evident ?? usual;
  if (evident && evident !== (given ?? usual)) {
    const action = given ? `they were read as ${given}, as asked` : 'they were read so (--negative-theta overrides)';
    warn('negative-theta', `the samples at negative θ join the others only by the ${evident} rule; ${action}`);
  }
  return rule;
}

function negate(values: Float64Array, cell: number): void {
  for (let at = 4 * cell; at < 4 * cell + 4; at++) values[at] = 0 - values[at];
}

/** Turns a sheet that was filled as continuous into one of the folded rule. */
export function applyFoldedRule({ values, ranks }: Sheet): void {
  for (let cell = 0; cell < ranks.length; cell++) if (ranks[cell] >= FIRST_FOLDED_RANK) negate(values, cell);
}

/**
 * Under the folded rule the row θ = 0 may go with either side. The next row shows which; where it does not,
 * `withNegativeSide` decides.
 */
export function settlePoleSide({ grid, values, ranks }: Sheet, withNegativeSide: boolean): void {
  if (grid.thetaDeg[0] !== 0 || grid.thetaDeg.length < 2) return;
  const columns = grid.phiDeg.length;
  let [product, power] = [0, 0];
  for (let at = 0; at < 4 * columns; at++) {
    if (ranks[at >> 2] === 0) continue;
    product += 2 * values[at] * values[at + 4 * columns];
    power += values[at] ** 2 + values[at + 4 * columns] ** 2;
  }
  if (Math.abs(product) > 0.7 * power ? product > 0 : !withNegativeSide) return;
  for (let cell = 0; cell < columns; cell++) if (ranks[cell] < FIRST_FOLDED_RANK) negate(values, cell);
}
