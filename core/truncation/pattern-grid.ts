import { type Grid, regularGrid } from '../fields/grid.ts';

/** The whole sphere at a scan's steps. A θ step that does not divide 180° gives the nearest that does. */
export function patternGrid({ thetaDeg, phiDeg }: Grid): Grid {
  const step = (thetaDeg[thetaDeg.length - 1] - thetaDeg[0]) / (thetaDeg.length - 1);
  return { thetaDeg: regularGrid(180 / Math.max(2, Math.round(180 / step)), 180, 360).thetaDeg, phiDeg };
}
