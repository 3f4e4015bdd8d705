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
import { directPath, type Path, type Points } from './elements.ts';

/** Of ln(h) and of ln(ρ + the least h). With the spherical wave taken out, linear interpolation is good to −50 dB. */
const LOG_STEP = 0.04;
/** The table reaches this much further than it must, so that points may move a little. */
const MARGIN = 1.1;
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

function extent(points: Points): { low: number; high: number; reach: number } {
  let [low, high, reach] = [Infinity, 0, 0];
  for (let at = 0; at < points.length; at += 3) {
    [low, high] = [Math.min(low, points[at + 2]), Math.max(high, points[at + 2])];
    reach = Math.max(reach, Math.hypot(points[at], points[at + 1]));
  }
  return { low, high, reach };
}

function mirrorPath(k: number): Path {
  const direct = directPath(k);
  return ({ centre: [x, y, z], span: [px, py, pz] }, points, field) =>
    direct({ centre: [x, y, -z], span: [-px, -py, pz] }, points, field);
}

/** The path by way of the ground, good between the two sets of points or whatever lies within their extents. */
export function reflectedPath(ground: Ground, frequencyHz: number, these: Points, those: Points): Path {
  const k = wavenumber(frequencyHz);
  if (ground.base === 'pec' && ground.layers.length === 0) return mirrorPath(k);
  const [a, b] = [extent(these), extent(those)];
  // The work grows as the reach over this height. The few pairs that lie lower still are taken to lie at it.
  const least = Math.max(a.low + b.low, (a.reach + b.reach) / 200);
  const axis = (last: number): number[] =>
    Array.from({ length: Math.ceil(Math.log(last / least) / LOG_STEP) + 2 }, (_, i) => least * Math.exp(i * LOG_STEP));
  const rhos = axis(MARGIN * (a.reach + b.reach) + least).map((shifted) => shifted - least);
  const table = tabulate(ground, frequencyHz, axis(MARGIN * Math.max(least, a.high + b.high)), rhos);
  const [nextRho, nextHeight] = [2 * PARTS, 2 * PARTS * rhos.length];

  return ({ centre, span }, points, { re, im }) => {
    const [x, y, z] = centre;
    const [px, py, pz] = span;
    const parts = new Float64Array(2 * PARTS);
    for (let at = 0; at < points.length; at += 3) {
      const dx = points[at] - x;
      const dy = points[at + 1] - y;
      const h = Math.max(least, z + points[at + 2]);
      const rho = Math.sqrt(dx * dx + dy * dy);
      const u = Math.log(1 + rho / least) / LOG_STEP;
      const v = Math.log(h / least) / LOG_STEP;
      const du = u - (u | 0);
      const dv = v - (v | 0);
      for (let i = 0, low = (v | 0) * nextHeight + (u | 0) * nextRho; i < 2 * PARTS; i++, low++) {
        const high = low + nextHeight;
        const under = table[low] + du * (table[low + nextRho] - table[low]);
        parts[i] = under + dv * (table[high] + du * (table[high + nextRho] - table[high]) - under);
      }
      const r = Math.sqrt(rho * rho + h * h);
      const cos = Math.cos(k * r) / r;
      const sin = Math.sin(k * r) / r;
      for (let i = 0; i < 2 * PARTS; i += 2) {
        const real = parts[i];
        parts[i] = real * cos + parts[i + 1] * sin;
        parts[i + 1] = parts[i + 1] * cos - real * sin;
      }
      const cx = rho > 0 ? dx / rho : 1;
      const cy = rho > 0 ? dy / rho : 0;
      const pRho = px * cx + py * cy;
      for (let i = 0; i < 2; i++) {
        const field = i ? im : re;
        const outward = (parts[i] - parts[2 + i]) * pRho + parts[4 + i] * pz;
        field[at] += outward * cx + parts[2 + i] * px;
        field[at + 1] += outward * cy + parts[2 + i] * py;
        field[at + 2] += parts[6 + i] * pz - parts[4 + i] * pRho;
      }
    }
  };
}
