import { DEG } from '../constants.ts';

/** The solid angle of the band of the sphere that each θ stands for. An end row reaches half a step beyond itself. */
export function bandAreas(thetaDeg: readonly number[]): Float64Array {
  const last = thetaDeg.length - 1;
  const edge = (row: number): number => {
    if (row === 0) return Math.max(0, 1.5 * thetaDeg[0] - 0.5 * thetaDeg[1]);
    if (row > last) return Math.min(180, 1.5 * thetaDeg[last] - 0.5 * thetaDeg[last - 1]);
    return (thetaDeg[row - 1] + thetaDeg[row]) / 2;
  };
  return Float64Array.from(
    thetaDeg,
    (_, row) => 2 * Math.PI * (Math.cos(edge(row) * DEG) - Math.cos(edge(row + 1) * DEG)),
  );
}

/** The nodes and weights of Gauss–Legendre quadrature on 0–1. */
export function gaussLegendre(count: number): { readonly x: number; readonly weight: number }[] {
  return Array.from({ length: count }, (_, i) => {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < 8; step++) {
      let [below, value] = [1, x];
      for (let n = 2; n <= count; n++) [below, value] = [value, ((2 * n - 1) * x * value - (n - 1) * below) / n];
      slope = (count * (x * value - below)) / (x * x - 1);
      x -= value / slope;
    }
    return { x: (1 + x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}
