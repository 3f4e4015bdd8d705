// The spherical waves of the hull's dipoles. A dipole along d at (r, θ, φ), with x = kr and j′ = (x·j_n)′/x, has
//
//     (te, tm) = 4π·j^n·exp(−jmφ)·  −j·(j_n·a·dθ,  j′·b·dθ + n(n+1)·j_n/x·p·dr)    in the meridian plane,
//                                   −1·(j_n·b,  j′·a)                               across it,
//
// and its magnetic twin has (−tm, te). The brackets are real, and a source's own phase does not matter to a fit.
import { type Complex, complex, conj, mul, polar, scale } from '../../complex.ts';
import { type Stored, withArena } from '../../kernels/linalg.ts';
import type { Matrix } from '../../kernels/matrix.ts';
import { anglesOf, angularFunctions } from '../../waves/angular.ts';
import type { RadialFactors } from '../../waves/radial.ts';
import { type MirrorClass, mixtureOf } from '../helicity.ts';
import { sphericalBessel } from '../orders.ts';
import type { Direction, Hull } from './hull.ts';
import type { Reading } from './modes.ts';

export interface Source {
  /** Which of the hull's points it is at. */
  readonly point: number;
  readonly direction: Direction;
  readonly magnetic: boolean;
}

/** What the waves of every m share, laid out as the kernels say. */
export interface SourceTable {
  readonly hull: Hull;
  readonly order: number;
  /** The electric ones, then their magnetic twins. */
  readonly sources: readonly Source[];
  readonly records: Float64Array;
  /** The cosine and the sine of each point's θ. */
  readonly angles: Matrix;
  readonly radial: Float64Array;
}

/** The brackets of order n are scaled by this, the same for te and tm so that the twins stay twins. */
function sizeAt({ te, tm }: RadialFactors, n: number): number {
  return Math.max(Math.hypot(te[2 * n], te[2 * n + 1]), Math.hypot(tm[2 * n], tm[2 * n + 1]));
}

/** j_n, j′ and n(n+1)·j_n/x of each n, times its size. */
function putRadial(radial: Float64Array, at: number, sizes: Float64Array, x: number): void {
  const j = sphericalBessel(sizes.length - 1, x);
  for (let n = 1; n < sizes.length; n++) {
    radial[at + 3 * n] = sizes[n] * j[n];
    radial[at + 3 * n + 1] = sizes[n] * (j[n - 1] - (n * j[n]) / x);
    radial[at + 3 * n + 2] = (sizes[n] * n * (n + 1) * j[n]) / x;
  }
}

const RECORD_LENGTH = 7;

function recordOf({ points }: Hull, { point, direction, magnetic }: Source): number[] {
  const { rho, z, area, phi } = points[point];
  const theta = Math.atan2(rho, z);
  const along = direction === 'rho' ? [Math.cos(theta), Math.sin(theta)] : [-Math.sin(theta), Math.cos(theta)];
  return [point, Number(direction === 'phi'), Number(magnetic), along[0], along[1], area, phi];
}

export function sourceTable(hull: Hull, k: number, order: number, response: RadialFactors): SourceTable {
  const { points } = hull;
  const sources = [false, true].flatMap((magnetic) =>
    points.flatMap(({ directions }, point) => directions.map((direction) => ({ point, direction, magnetic }))),
  );
  const records = new Float64Array(RECORD_LENGTH * sources.length);
  for (const [i, source] of sources.entries()) records.set(recordOf(hull, source), RECORD_LENGTH * i);
  const sizes = new Float64Array(order + 1).map((_, n) => sizeAt(response, n));
  const radial = new Float64Array(3 * (order + 1) * points.length);
  for (const [point, { rho, z }] of points.entries()) {
    putRadial(radial, 3 * (order + 1) * point, sizes, Math.max(1e-9, k * Math.hypot(rho, z)));
  }
  return { hull, order, sources, records, radial, angles: anglesOf(points.map(({ rho, z }) => Math.atan2(rho, z))) };
}

/** Puts back the phases that `sourceWaves` leaves out, and the rest of the probe's response. */
export function readingOf(response: RadialFactors, order: number): Reading {
  const factor = (factors: Float64Array, n: number, quarters: number): Complex => {
    const turn = polar(Math.SQRT1_2 / sizeAt(response, n), ((quarters % 4) * Math.PI) / 2);
    return mul(complex(factors[2 * n], factors[2 * n + 1]), turn);
  };
  const te = (n: number): Complex => factor(response.te, n, n);
  const tm = (n: number): Complex => factor(response.tm, n, n + 3);
  return {
    order,
    toHelicity: mixtureOf(order, (n) => [te(n), tm(n), te(n), scale(tm(n), -1)]),
    fromHelicity: mixtureOf(order, (n) => [te(n), te(n), tm(n), scale(tm(n), -1)].map(conj)),
  };
}

/**
 * Sets `waves` to the real brackets, each times its size: te of every n, then tm; one column a source, for as many as
 * it has room. Gives the weight that each source has in this m of this class.
 */
export function sourceWaves(table: SourceTable, m: number, mirrorClass: MirrorClass, waves: Stored): Float64Array {
  const { hull, order } = table;
  const { cols } = waves;
  return withArena((arena) => {
    const [weights, records, radial] = [arena.reserve(cols), arena.copyIn(table.records), arena.copyIn(table.radial)];
    arena.kernels.weighSources(cols, records, m, mirrorClass, Number(hull.kind === 'cylinder'), weights);
    const { a, b, p } = angularFunctions(arena, m, order, arena.store(table.angles));
    arena.kernels.sourceWaves(cols, records, weights, order, a.cols, radial, a.re, b.re, p.re, waves.re);
    return arena.copyOut(weights, cols);
  });
}
