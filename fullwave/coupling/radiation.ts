import { complex, mul, polar } from '../../core/complex.ts';
import { DEG, wavenumber, Z0 } from '../../core/constants.ts';
import { type Grid, regularGrid } from '../../core/fields/grid.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { reflection } from '../../core/grounds/reflection.ts';
import type { ComplexMatrix } from '../../core/kernels/matrix.ts';
import { azimuthalSpectrum, fromAzimuthalSpectrum } from '../../core/waves/azimuth.ts';
import { type Dipoles, type Element, type Points, pointsOf } from './elements.ts';

/** Currents in elements: one column, in amperes. */
export interface Currents {
  readonly elements: readonly Element[];
  readonly amperes: ComplexMatrix;
}

/** The highest order m that points radiate, to about −80 dB. */
function azimuthalOrder(points: Points, k: number): number {
  const size = k * points.reduce((most, x, i) => (i % 3 ? most : Math.max(most, Math.hypot(x, points[i + 1]))), 0);
  return Math.ceil(size + 3.5 * Math.cbrt(size)) + 3;
}

/** What each dipole gives with its image, at one θ: to Fθ by its parts along x, y and z, and to Fφ by x and y. */
function fillWeights({ points, moments }: Dipoles, k: number, cosine: number, gamma: number[], to: Float64Array): void {
  const sine = Math.sqrt(1 - cosine * cosine);
  const put = (out: number, at: number, re: number, im: number): void => {
    to[out] = re * moments.re[at] - im * moments.im[at];
    to[out + 1] = re * moments.im[at] + im * moments.re[at];
  };
  for (let at = 0, out = 0; at < points.length; at += 3, out += 10) {
    const cos = Math.cos(k * points[at + 2] * cosine);
    const sin = Math.sin(k * points[at + 2] * cosine);
    const downRe = gamma[0] * cos + gamma[1] * sin;
    const downIm = gamma[1] * cos - gamma[0] * sin;
    put(out + 4, at + 2, -sine * (cos + downRe), -sine * (sin + downIm));
    for (let axis = 0; axis < 2; axis++) {
      put(out + 2 * axis, at + axis, cosine * (cos - downRe), cosine * (sin - downIm));
      put(out + 6 + 2 * axis, at + axis, cos + gamma[2] * cos + gamma[3] * sin, sin + gamma[3] * cos - gamma[2] * sin);
    }
  }
}

/** Adds Fθ and Fφ at one φ, and at the opposite one, whose phases are the conjugates. */
function addOpposites(
  points: Points,
  weights: Float64Array,
  kSine: number,
  phi: number,
  here: Float64Array,
  there: Float64Array,
): void {
  const [cx, cy] = [Math.cos(phi), Math.sin(phi)];
  for (let at = 0, w = 0; at < points.length; at += 3, w += 10) {
    const phase = kSine * (cx * points[at] + cy * points[at + 1]);
    const cos = Math.cos(phase);
    const sin = Math.sin(phase);
    const levelRe = cx * weights[w] + cy * weights[w + 2];
    const levelIm = cx * weights[w + 1] + cy * weights[w + 3];
    const acrossRe = cx * weights[w + 8] - cy * weights[w + 6];
    const acrossIm = cx * weights[w + 9] - cy * weights[w + 7];
    here[0] += (weights[w + 4] + levelRe) * cos - (weights[w + 5] + levelIm) * sin;
    here[1] += (weights[w + 4] + levelRe) * sin + (weights[w + 5] + levelIm) * cos;
    here[2] += acrossRe * cos - acrossIm * sin;
    here[3] += acrossRe * sin + acrossIm * cos;
    there[0] += (weights[w + 4] - levelRe) * cos + (weights[w + 5] - levelIm) * sin;
    there[1] += (weights[w + 5] - levelIm) * cos - (weights[w + 4] - levelRe) * sin;
    there[2] -= acrossRe * cos + acrossIm * sin;
    there[3] -= acrossIm * cos - acrossRe * sin;
  }
}

/** The values of the far field over a ground, with the phase referred to the centre of the range. */
export function radiateDipoles(
  dipoles: Dipoles,
  frequencyHz: number,
  ground: Ground,
  wheelsZ: number,
  grid: Grid,
): Float64Array {
  const k = wavenumber(frequencyHz);
  const maxM = azimuthalOrder(dipoles.points, k);
  const { phiDeg } = regularGrid(180, 0, 360 / (2 * maxM + 2));
  const values = new Float64Array(4 * grid.thetaDeg.length * phiDeg.length);
  const weights = new Float64Array((10 * dipoles.points.length) / 3);
  for (const [row, thetaDeg] of grid.thetaDeg.entries()) {
    const [sine, cosine] = [Math.sin(thetaDeg * DEG), Math.cos(thetaDeg * DEG)];
    const { theta, phi } = reflection(ground, frequencyHz, complex(cosine));
    fillWeights(dipoles, k, cosine, [theta.re, theta.im, phi.re, phi.im], weights);
    const ring = values.subarray(4 * row * phiDeg.length, 4 * (row + 1) * phiDeg.length);
    for (let column = 0; column <= maxM; column++) {
      const [here, there] = [column, column + maxM + 1].map((sample) => ring.subarray(4 * sample));
      addOpposites(dipoles.points, weights, k * sine, phiDeg[column] * DEG, here, there);
    }
    const common = polar((k * Z0) / (4 * Math.PI), k * wheelsZ * cosine - Math.PI / 2);
    for (let at = 0; at < ring.length; at += 2) {
      ({ re: ring[at], im: ring[at + 1] } = mul(common, complex(ring[at], ring[at + 1])));
    }
  }
  return fromAzimuthalSpectrum(azimuthalSpectrum(values, { thetaDeg: grid.thetaDeg, phiDeg }, maxM), grid, maxM);
}

/** As `radiateDipoles`, for currents in elements. */
export function radiate(
  { elements, amperes }: Currents,
  frequencyHz: number,
  ground: Ground,
  wheelsZ: number,
  grid: Grid,
): Float64Array {
  const spans = pointsOf(elements.map(({ span }) => span));
  const [re, im] = [amperes.re, amperes.im].map((part) => spans.map((span, i) => span * part[Math.floor(i / 3)]));
  const points = pointsOf(elements.map(({ centre }) => centre));
  return radiateDipoles({ points, moments: { re, im } }, frequencyHz, ground, wheelsZ, grid);
}
