// What a flat ground adds to the matrix, in mixed potentials, which are no more singular than 1/R. With f a function's
// current and d its divergence over k, the integrand is
//   A·(fx·fx′ + fy·fy′) + B·fz·fz′ + Φ·d·d′ + C·(fz·d′ + d·fz′),
// and each potential is one of Sommerfeld's integrals over J0. Lengths are in radians.
import { add, type Complex, complex, div, exp, mul, polar, scale } from '../../core/complex.ts';
import { wavenumber } from '../../core/constants.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { reflection } from '../../core/grounds/reflection.ts';
import { type ComplexMatrix, complexMatrix } from '../../core/kernels/matrix.ts';
import { multiply } from '../../core/kernels/multiply.ts';
import { FallingBessel } from '../../core/truncation/floor/bessel.ts';
import { type PathNode, sommerfeldPath } from '../../core/truncation/floor/path.ts';

const COLUMNS = 128;
const ROWS = 80;
const HEADER = 4;
/** The work grows as the reach over the least height. Pairs that lie lower than this share of it are taken to lie there. */
const LOWEST = 1 / 150;
const ON_METAL = [-1, 1, 1, 0];

/** The weights of A, B, Φ and C at a node of the path. */
function spectra(ground: Ground, frequencyHz: number, { sine, cosine, step }: PathNode): Complex[] {
  const { theta, phi } = reflection(ground, frequencyHz, cosine);
  const weight = div(mul(complex(0, -1), step), mul(sine, cosine));
  const square = mul(cosine, cosine);
  return [
    mul(phi, mul(sine, sine)),
    add(theta, mul(phi, square)),
    scale(add(mul(theta, square), phi), -1),
    mul(mul(complex(0, 1), cosine), add(theta, phi)),
  ].map((part) => mul(part, weight));
}

/** A row for each height, and four columns for each distance. */
function integrate(ground: Ground, frequencyHz: number, heights: number[], rhos: number[]): ComplexMatrix {
  const k = wavenumber(frequencyHz);
  const [longest, lowest] = [Math.hypot(rhos[COLUMNS - 1], heights[ROWS - 1]) / k, heights[0] / k];
  const path = sommerfeldPath(ground, frequencyHz, { longest, shortest: lowest, lowest });
  const [climbs, spreads] = [complexMatrix(ROWS, path.length), complexMatrix(path.length, 4 * COLUMNS)];
  for (const [n, node] of path.entries()) {
    for (const [row, height] of heights.entries()) {
      const { re, im } = exp(mul(complex(0, -height), node.cosine));
      climbs.re[row * path.length + n] = re;
      climbs.im[row * path.length + n] = im;
    }
    const x = new Float64Array(2 * COLUMNS).map((_, i) => rhos[i >> 1] * (i & 1 ? node.sine.im : node.sine.re));
    const bessel = new FallingBessel(x, 2);
    bessel.fallTo(1);
    for (const [part, { re, im }] of spectra(ground, frequencyHz, node).entries()) {
      for (let i = 0, at = 4 * COLUMNS * n + part; i < x.length; i += 2, at += 4) {
        spreads.re[at] = re * bessel.below[i] - im * bessel.below[i + 1];
        spreads.im[at] = re * bessel.below[i + 1] + im * bessel.below[i];
      }
    }
  }
  return multiply(climbs, spreads) as ComplexMatrix;
}

/**
 * The four potentials over the image's own wave exp(−jR)/R, at even steps of √ρ and √h, between any two of `corners`.
 * The layout is that of `fillEchoes` in the kernels.
 */
export function groundTable(ground: Ground, frequencyHz: number, corners: Float64Array): Float32Array {
  const [xs, ys, zs] = [0, 1, 2].map((axis) => {
    const parts = corners.filter((_, i) => i % 3 === axis);
    return { low: parts.reduce((a, b) => Math.min(a, b)), high: parts.reduce((a, b) => Math.max(a, b)) };
  });
  const reach = Math.hypot(xs.high - xs.low, ys.high - ys.low);
  const first = Math.sqrt(Math.max(2 * zs.low, LOWEST * reach));
  const across = (COLUMNS - 2) / Math.sqrt(reach);
  const up = (ROWS - 2) / Math.max(Math.sqrt(2 * zs.high) - first, 0.1 * first);
  const rhos = Array.from({ length: COLUMNS }, (_, i) => (i / across) ** 2);
  const heights = Array.from({ length: ROWS }, (_, i) => (first + i / up) ** 2);
  const isMetal = ground.base === 'pec' && ground.layers.length === 0;
  const sums = isMetal ? undefined : integrate(ground, frequencyHz, heights, rhos);
  const table = new Float32Array(HEADER + 8 * ROWS * COLUMNS);
  table.set([across, up, first * up, COLUMNS]);
  for (let node = 0; node < ROWS * COLUMNS; node++) {
    const r = Math.hypot(heights[Math.floor(node / COLUMNS)], rhos[node % COLUMNS]);
    const back = polar(r, r);
    for (let part = 0, at = 4 * node; part < 4; part++, at++) {
      const { re, im } = sums ? mul(complex(sums.re[at], sums.im[at]), back) : complex(ON_METAL[part]);
      table[HEADER + 8 * node + part] = re;
      table[HEADER + 8 * node + part + 4] = im;
    }
  }
  return table;
}

/** The real parts of A, B, Φ and C at the table's node nearest to a place, then the imaginary parts. */
export function nearestNode(table: Float32Array, rho: number, height: number): Float32Array {
  const row = Math.max(0, Math.round(Math.sqrt(height) * table[1] - table[2]));
  const at = HEADER + 8 * (row * COLUMNS + Math.round(Math.sqrt(rho) * table[0]));
  return table.subarray(at, at + 8);
}
