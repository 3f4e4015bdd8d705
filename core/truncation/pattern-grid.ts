import { type Grid, regularGrid } from '../fields/grid.ts';

/**
 * The whole sphere at a scan's steps. The θ step is that of most rows, whatever others are missing. One that does not
 * divide 180° gives the nearest that does.
 */
export function patternGrid({ thetaDeg, phiDeg }: Grid): Grid {
  const gaps = thetaDeg.slice(1).map((theta, i) => theta - thetaDeg[i]);
  const step = gaps.sort((a, b) => a - b)[(gaps.length - 1) >> 1];
  return { thetaDeg: regularGrid(180 / Math.max(2, Math.round(180 / step)), 180, 360).thetaDeg, phiDeg };
}
