// The spherical waves of the hull's dipoles. A dipole along d at (r, θ, φ), with x = kr and j′ = (x·j_n)′/x, has
//
//     (te, tm) = 4π·j^n·exp(−jmφ)·  −j·(j_n·a·dθ,  j′·b·dθ + n(n+1)·j_n/x·p·dr)    in the meridian plane,
//                                   −1·(j_n·b,  j′·a)                               across it,
//
// and its magnetic twin has (−tm, te). The brackets are real, and a source's own phase does not matter to a fit.
import { type ComplexMatrix, complexMatrix, type Matrix, realMatrix } from '../../kernels/matrix.ts';
import { angularFunctions } from '../../waves/angular.ts';
import type { RadialFactors } from '../../waves/radial.ts';
import { type MirrorClass, orderCount } from '../helicity.ts';
import { sphericalBessel } from '../orders.ts';
import type { Direction, Hull } from './hull.ts';

export interface Source {
  /** Which of the hull's points it is at. */
  readonly point: number;
  readonly direction: Direction;
  readonly magnetic: boolean;
}

/** What the waves of every m share. */
export interface SourceTable {
  readonly hull: Hull;
  readonly order: number;
  readonly response: RadialFactors;
  readonly sources: readonly Source[];
  readonly thetaRad: readonly number[];
  /** For each point, by n: j_n, j′ and n(n+1)·j_n/x. */
  readonly radial: readonly (readonly Float64Array[])[];
}

export function sourceTable(hull: Hull, k: number, order: number, response: RadialFactors): SourceTable {
  const sources = hull.points.flatMap(({ directions }, point) =>
    directions.flatMap((direction) => [false, true].map((magnetic) => ({ point, direction, magnetic }))),
  );
  const radial = hull.points.map(({ rho, z }) => {
    const x = Math.max(1e-9, k * Math.hypot(rho, z));
    const j = sphericalBessel(order, x);
    return [
      j,
      j.map((value, n) => (n ? j[n - 1] - (n * value) / x : 0)),
      j.map((value, n) => (n * (n + 1) * value) / x),
    ];
  });
  return { hull, order, response, sources, thetaRad: hull.points.map(({ rho, z }) => Math.atan2(rho, z)), radial };
}

/** How strongly each source feeds one m of one class: the root of its area, times its azimuthal factor. */
export function sourceWeights({ hull, sources }: SourceTable, m: number, mirrorClass: MirrorClass): Float64Array {
  return Float64Array.from(sources, ({ point, direction, magnetic }) => {
    const { area, phi } = hull.points[point];
    const even = ((direction === 'phi') !== magnetic) === (mirrorClass === 1);
    if (m === 0) return even ? Math.sqrt(area) : 0;
    if (hull.kind === 'cylinder') return Math.sqrt(area);
    return Math.sqrt(2 * area) * (even ? Math.cos(m * phi) : Math.sin(m * phi));
  });
}

/** The real brackets, each scaled by the size of the probe's response: te of every n, then tm; one column a source. */
export function sourceWaves(table: SourceTable, m: number, weights: Float64Array): Matrix {
  const { order, response, sources, thetaRad, radial } = table;
  const count = orderCount(m, order);
  const first = order - count + 1;
  const { a, b, p } = angularFunctions(m, order, thetaRad);
  const [teSize, tmSize] = [response.te, response.tm].map((factors) =>
    Float64Array.from({ length: count }, (_, i) => Math.hypot(factors[2 * (first + i)], factors[2 * (first + i) + 1])),
  );
  const waves = realMatrix(2 * count, sources.length);
  const { re, cols } = waves;
  for (let column = 0; column < cols; column++) {
    const { point, direction, magnetic } = sources[column];
    const [j, slope, outward] = radial[point];
    const [cosine, sine] = [Math.cos(thetaRad[point]), Math.sin(thetaRad[point])];
    const across = direction === 'phi';
    const [alongTheta, alongR] = direction === 'rho' ? [cosine, sine] : [-sine, cosine];
    const weight = weights[column];
    for (let i = 0, n = first, at = point * count; i < count; i++, n++, at++) {
      const te = j[n] * (across ? b[at] : a[at] * alongTheta);
      const tm = across ? slope[n] * a[at] : slope[n] * b[at] * alongTheta + outward[n] * p[at] * alongR;
      re[i * cols + column] = aboveUnderflow(weight * teSize[i] * (magnetic ? -tm : te));
      re[(count + i) * cols + column] = aboveUnderflow(weight * tmSize[i] * (magnetic ? te : tm));
    }
  }
  return waves;
}

/** Products of numbers this small are subnormal, which slows a processor a hundredfold. */
function aboveUnderflow(value: number): number {
  return Math.abs(value) < 1e-40 ? 0 : value;
}

/** Puts back the phases that `sourceWaves` leaves out, and gives c+ and c− as the probe reads them. */
export function toHelicity({ order, response }: SourceTable, brackets: Matrix): ComplexMatrix {
  const { rows, cols, re, im } = brackets;
  const count = rows / 2;
  const result = complexMatrix(rows, cols);
  for (let i = 0; i < count; i++) {
    const n = order - count + 1 + i;
    const teAngle = Math.atan2(response.te[2 * n + 1], response.te[2 * n]) + ((n % 4) * Math.PI) / 2;
    const tmAngle = Math.atan2(response.tm[2 * n + 1], response.tm[2 * n]) + (((n + 3) % 4) * Math.PI) / 2;
    const [teCos, teSin] = [Math.SQRT1_2 * Math.cos(teAngle), Math.SQRT1_2 * Math.sin(teAngle)];
    const [tmCos, tmSin] = [Math.SQRT1_2 * Math.cos(tmAngle), Math.SQRT1_2 * Math.sin(tmAngle)];
    for (let upper = i * cols, lower = upper + count * cols, end = upper + cols; upper < end; upper++, lower++) {
      const upperIm = im ? im[upper] : 0;
      const lowerIm = im ? im[lower] : 0;
      const uRe = teCos * re[upper] - teSin * upperIm;
      const uIm = teSin * re[upper] + teCos * upperIm;
      const vRe = tmCos * re[lower] - tmSin * lowerIm;
      const vIm = tmSin * re[lower] + tmCos * lowerIm;
      result.re[upper] = uRe + vRe;
      result.im[upper] = uIm + vIm;
      result.re[lower] = uRe - vRe;
      result.im[lower] = uIm - vIm;
    }
  }
  return result;
}
