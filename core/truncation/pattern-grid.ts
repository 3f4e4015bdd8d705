import { type Grid, regularGrid } from '../fields/grid.ts';

/**
 * The whole sphere at a scan's steps. Missing rows leave the θ step as it is, and uneven ones give their mean. One that
 * does not divide 180° gives the nearest that does.
 */
export function patternGrid({ thetaDeg, phiDeg }: Grid): Grid {
  const gaps = thetaDeg.slice(1).map((theta, i) => theta - thetaDeg[i]);
  const usual = gaps.toSorted((a, b) => a - b)[(gaps.length - 1) >> 1];
  const isKept = gaps.every((gap) => Math.abs(gap / usual - Math.max(1, Math.round(gap / usual))) < 0.02);
  const step = isKept ? usual : (thetaDeg[gaps.length] - thetaDeg[0]) / gaps.length;
  return { thetaDeg: regularGrid(180 / Math.max(2, Math.round(180 / step)), 180, 360).thetaDeg, phiDeg };
}
