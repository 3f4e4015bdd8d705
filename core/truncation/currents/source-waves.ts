// The spherical waves of the hull's dipoles. A dipole along d at (r, θ, φ), with x = kr and j′ = (x·j_n)′/x, has
//
//     (te, tm) = 4π·j^n·exp(−jmφ)·  −j·(j_n·a·dθ,  j′·b·dθ + n(n+1)·j_n/x·p·dr)    in the meridian plane,
//                                   −1·(j_n·b,  j′·a)                               across it,
//
// and its magnetic twin has (−tm, te). The brackets are real, and a source's own phase does not matter to a fit.
import { type Complex, conj, polar, scale } from '../../complex.ts';
import { type Arena, type Stored, withArena } from '../../kernels/linalg.ts';
import { angularFunctions, storeAngles } from '../../waves/angular.ts';
import type { RadialFactors } from '../../waves/radial.ts';
import { type MirrorClass, storeMixture } from '../helicity.ts';
import { sphericalBessel } from '../orders.ts';
import type { Direction, Hull } from './hull.ts';

export interface Source {
  /** Which of the hull's points it is at. */
  readonly point: number;
  readonly direction: Direction;
  readonly magnetic: boolean;
}

/** What the waves of every m share. Addresses are in the arena that it was made in, laid out as the kernels say. */
export interface SourceTable {
  readonly hull: Hull;
  readonly order: number;
  readonly sources: readonly Source[];
  readonly records: number;
  /** The θ of each point. */
  readonly angles: Stored;
  readonly radial: number;
  readonly sizes: number;
  /** Puts back the phases that `sourceWaves` leaves out, and gives c+ and c− as the probe reads them. */
  readonly toHelicity: Stored;
  /** Its adjoint. */
  readonly fromHelicity: Stored;
}

/** j_n, j′ and n(n+1)·j_n/x of each n. */
function putRadial(doubles: Float64Array, at: number, order: number, x: number): void {
  const j = sphericalBessel(order, x);
  for (let n = 1; n <= order; n++) {
    doubles[at + 3 * n] = j[n];
    doubles[at + 3 * n + 1] = j[n - 1] - (n * j[n]) / x;
    doubles[at + 3 * n + 2] = (n * (n + 1) * j[n]) / x;
  }
}

function recordOf({ points }: Hull, { point, direction, magnetic }: Source): number[] {
  const { rho, z, area, phi } = points[point];
  const theta = Math.atan2(rho, z);
  const along = direction === 'rho' ? [Math.cos(theta), Math.sin(theta)] : [-Math.sin(theta), Math.cos(theta)];
  return [point, Number(direction === 'phi'), Number(magnetic), along[0], along[1], area, phi];
}

export function sourceTable(arena: Arena, hull: Hull, k: number, order: number, response: RadialFactors): SourceTable {
  const sources = hull.points.flatMap(({ directions }, point) =>
    directions.flatMap((direction) => [false, true].map((magnetic) => ({ point, direction, magnetic }))),
  );
  const radial = arena.zeros(3 * (order + 1) * hull.points.length);
  for (const [point, { rho, z }] of hull.points.entries()) {
    putRadial(arena.doubles, radial / 8 + 3 * (order + 1) * point, order, Math.max(1e-9, k * Math.hypot(rho, z)));
  }
  const sizes = Array.from({ length: order + 1 }, (_, n) =>
    [response.te, response.tm].map((factors) => Math.hypot(factors[2 * n], factors[2 * n + 1])),
  );
  const phase = (factors: Float64Array, n: number, quarters: number): Complex =>
    polar(Math.SQRT1_2, Math.atan2(factors[2 * n + 1], factors[2 * n]) + ((quarters % 4) * Math.PI) / 2);
  const te = (n: number): Complex => phase(response.te, n, n);
  const tm = (n: number): Complex => phase(response.tm, n, n + 3);
  return {
    hull,
    order,
    sources,
    records: arena.copyIn(sources.flatMap((source) => recordOf(hull, source))),
    angles: storeAngles(
      arena,
      hull.points.map(({ rho, z }) => Math.atan2(rho, z)),
    ),
    radial,
    sizes: arena.copyIn(sizes.flat()),
    toHelicity: storeMixture(arena, order, (n) => [te(n), tm(n), te(n), scale(tm(n), -1)]),
    fromHelicity: storeMixture(arena, order, (n) => [te(n), te(n), tm(n), scale(tm(n), -1)].map(conj)),
  };
}

/**
 * Sets `waves` to the real brackets, each scaled by the size of the probe's response: te of every n, then tm; one
 * column a source. Gives the weight that each source has in this m of this class.
 */
export function sourceWaves(table: SourceTable, m: number, mirrorClass: MirrorClass, waves: Stored): Float64Array {
  const { hull, order, records, radial, sizes } = table;
  const { cols } = waves;
  return withArena((arena) => {
    const weights = arena.reserve(cols);
    arena.kernels.weighSources(cols, records, m, mirrorClass, Number(hull.kind === 'cylinder'), weights);
    const { a, b, p } = angularFunctions(arena, m, order, table.angles);
    arena.kernels.sourceWaves(cols, records, weights, order, a.cols, radial, sizes, a.re, b.re, p.re, waves.re);
    return arena.copyOut(weights, cols);
  });
}
