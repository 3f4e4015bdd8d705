// The field that a flat ground sends back from a current element: Sommerfeld's integrals, in a table over the
// horizontal distance ρ and the height h of the observer above the source's image.
import { add, type Complex, complex, div, exp, mul, polar, scale, sub } from '../../core/complex.ts';
import { wavenumber, Z0 } from '../../core/constants.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { reflection } from '../../core/grounds/reflection.ts';
import { type ComplexMatrix, complexMatrix } from '../../core/kernels/matrix.ts';
import { multiply } from '../../core/kernels/multiply.ts';
import { FallingBessel } from '../../core/truncation/floor/bessel.ts';
import { type PathNode, sommerfeldPath } from '../../core/truncation/floor/path.ts';
import type { Element, Propagator } from './elements.ts';

/** Of ln(h) and of ln(ρ + the least h). With the spherical wave taken out, linear interpolation is good to −50 dB. */
const LOG_STEP = 0.04;
/** Gρρ, Gφφ, Gρz = −Gzρ and Gzz. */
const PARTS = 4;

const entry = (values: Float64Array, i: number): Complex => complex(values[2 * i], values[2 * i + 1]);

/** The integrands without their factor exp(−jkh·cosα): a row for each node, and PARTS columns for each ρ. */
function integrands(
  ground: Ground,
  frequencyHz: number,
  path: readonly PathNode[],
  rhos: readonly number[],
): ComplexMatrix {
  const k = wavenumber(frequencyHz);
  const matrix = complexMatrix(path.length, PARTS * rhos.length);
  for (const [row, { sine, cosine, step }] of path.entries()) {
    const weight = scale(div(mul(sine, step), cosine), (-k * k * Z0) / (4 * Math.PI));
    const { theta, phi } = reflection(ground, frequencyHz, cosine);
    const [tm, te] = [mul(theta, weight), mul(phi, weight)];
    const level = mul(tm, mul(cosine, cosine));
    const [even, odd] = [scale(sub(te, level), 0.5), scale(add(te, level), 0.5)];
    const [mixed, upright] = [mul(mul(tm, complex(0, 1)), mul(sine, cosine)), mul(tm, mul(sine, sine))];
    const bessel = new FallingBessel(
      Float64Array.from(rhos.flatMap((rho) => [k * rho * sine.re, k * rho * sine.im])),
      2,
    );
    bessel.fallTo(1);
    for (let i = 0, at = row * matrix.cols; i < rhos.length; i++) {
      const j0 = entry(bessel.below, i);
      const [mean, swing] = [mul(even, j0), mul(odd, entry(bessel.above, i))];
      for (const part of [add(mean, swing), sub(mean, swing), mul(mixed, entry(bessel.at, i)), mul(upright, j0)]) {
        matrix.re[at] = part.re;
        matrix.im[at++] = part.im;
      }
    }
  }
  return matrix;
}

/** At [h][ρ][part][re, im], times R·exp(jkR) for the distance R from the image. */
function tabulate(
  ground: Ground,
  frequencyHz: number,
  heights: readonly number[],
  rhos: readonly number[],
): Float64Array {
  const k = wavenumber(frequencyHz);
  const longest = Math.hypot(rhos[rhos.length - 1], heights[heights.length - 1]);
  const path = sommerfeldPath(ground, frequencyHz, { longest, shortest: heights[0], lowest: heights[0] });
  const climbs = complexMatrix(heights.length, path.length);
  for (const [row, height] of heights.entries()) {
    for (const [column, { cosine }] of path.entries()) {
      const { re, im } = exp(mul(complex(0, -k * height), cosine));
      climbs.re[row * path.length + column] = re;
      climbs.im[row * path.length + column] = im;
    }
  }
  const sums = multiply(climbs, integrands(ground, frequencyHz, path, rhos)) as ComplexMatrix;
  const table = new Float64Array(2 * sums.re.length);
  for (let at = 0; at < sums.re.length; at++) {
    const r = Math.hypot(heights[Math.floor(at / sums.cols)], rhos[Math.floor((at % sums.cols) / PARTS)]);
    const { re, im } = mul(complex(sums.re[at], sums.im[at]), polar(r, k * r));
    table.set([re, im], 2 * at);
  }
  return table;
}

function extent(elements: readonly Element[]): { low: number; high: number; reach: number } {
  let [low, high, reach] = [Infinity, 0, 0];
  for (const {
    centre: [x, y, z],
  } of elements) {
    [low, high, reach] = [Math.min(low, z), Math.max(high, z), Math.max(reach, Math.hypot(x, y))];
  }
  return { low, high, reach };
}

/** The path by way of the ground, good between any of `observers` and `sources` or whatever lies within their extents. */
export function reflectedPath(
  ground: Ground,
  frequencyHz: number,
  observers: readonly Element[],
  sources: readonly Element[],
): Propagator {
  const k = wavenumber(frequencyHz);
  const [a, b] = [extent(observers), extent(sources)];
  // The work grows as the reach over this height. The few pairs that lie lower still are taken to lie at it.
  const least = Math.max(a.low + b.low, (a.reach + b.reach) / 200);
  const axis = (last: number): number[] =>
    Array.from({ length: Math.ceil(Math.log(last / least) / LOG_STEP) + 2 }, (_, i) => least * Math.exp(i * LOG_STEP));
  const rhos = axis(a.reach + b.reach + least).map((shifted) => shifted - least);
  const table = tabulate(ground, frequencyHz, axis(Math.max(least, a.high + b.high)), rhos);
  const [nextRho, nextHeight] = [2 * PARTS, 2 * PARTS * rhos.length];

  return (seen, fed, { re, im }) => {
    for (let o = 0, out = 0; o < seen.length; o += 6) {
      const [x, y, z, ux, uy, uz] = seen.subarray(o, o + 6);
      for (let s = 0; s < fed.length; s += 6, out++) {
        const dx = x - fed[s];
        const dy = y - fed[s + 1];
        const h = Math.max(least, z + fed[s + 2]);
        const rho = Math.sqrt(dx * dx + dy * dy);
        const cx = rho > 0 ? dx / rho : 1;
        const cy = rho > 0 ? dy / rho : 0;
        const uRho = ux * cx + uy * cy;
        const pRho = fed[s + 3] * cx + fed[s + 4] * cy;
        const along = uRho * pRho;
        const across = ux * fed[s + 3] + uy * fed[s + 4] - along;
        const mixed = uRho * fed[s + 5] - uz * pRho;
        const upright = uz * fed[s + 5];
        const u = Math.log(1 + rho / least) / LOG_STEP;
        const v = Math.log(h / least) / LOG_STEP;
        const corner = (v | 0) * nextHeight + (u | 0) * nextRho;
        const du = u - (u | 0);
        const dv = v - (v | 0);
        let sumRe = 0;
        let sumIm = 0;
        for (let c = 0; c < 4; c++) {
          const at = corner + (c & 1) * nextRho + (c >> 1) * nextHeight;
          const share = (c & 1 ? du : 1 - du) * (c >> 1 ? dv : 1 - dv);
          sumRe +=
            share * (along * table[at] + across * table[at + 2] + mixed * table[at + 4] + upright * table[at + 6]);
          sumIm +=
            share * (along * table[at + 1] + across * table[at + 3] + mixed * table[at + 5] + upright * table[at + 7]);
        }
        const r = Math.sqrt(rho * rho + h * h);
        const cos = Math.cos(k * r) / r;
        const sin = Math.sin(k * r) / r;
        re[out] += sumRe * cos + sumIm * sin;
        im[out] += sumIm * cos - sumRe * sin;
      }
    }
  };
}
