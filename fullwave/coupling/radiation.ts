import { add, complex, mul, polar, scale, sub } from '../../core/complex.ts';
import { DEG, wavenumber, Z0 } from '../../core/constants.ts';
import { type Grid, regularGrid } from '../../core/fields/grid.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { reflection } from '../../core/grounds/reflection.ts';
import type { ComplexMatrix } from '../../core/kernels/matrix.ts';
import { azimuthalSpectrum, fromAzimuthalSpectrum } from '../../core/waves/azimuth.ts';
import { type Element, flatten } from './elements.ts';

/** Currents in elements: one column, in amperes. */
export interface Currents {
  readonly elements: readonly Element[];
  readonly amperes: ComplexMatrix;
}

/** The highest order m that elements radiate, to about −80 dB. */
export function azimuthalOrder(elements: readonly Element[], k: number): number {
  const size = k * elements.reduce((most, { centre: [x, y] }) => Math.max(most, Math.hypot(x, y)), 0);
  return Math.ceil(size + 3.5 * Math.cbrt(size)) + 3;
}

/** The values of the far field over a ground, with the phase referred to the centre of the range. */
export function radiate(
  { elements, amperes }: Currents,
  frequencyHz: number,
  ground: Ground,
  wheelsZ: number,
  grid: Grid,
): Float64Array {
  const k = wavenumber(frequencyHz);
  const maxM = azimuthalOrder(elements, k);
  const { phiDeg } = regularGrid(180, 0, 360 / (2 * maxM + 2));
  const flat = flatten(elements);
  const values = new Float64Array(4 * grid.thetaDeg.length * phiDeg.length);
  // What each element gives with its image: to Fθ by its level and its upright part, and to Fφ.
  const weights = new Float64Array(6 * elements.length);
  for (const [row, theta] of grid.thetaDeg.entries()) {
    const [sine, cosine] = [Math.sin(theta * DEG), Math.cos(theta * DEG)];
    const gamma = reflection(ground, frequencyHz, complex(cosine));
    const common = polar((k * Z0) / (4 * Math.PI), k * wheelsZ * cosine - Math.PI / 2);
    for (const [i, { centre, span }] of elements.entries()) {
      const current = mul(common, complex(amperes.re[i], amperes.im[i]));
      const [up, down] = [
        mul(current, polar(1, k * centre[2] * cosine)),
        mul(current, polar(1, -k * centre[2] * cosine)),
      ];
      const level = scale(sub(up, mul(gamma.theta, down)), cosine);
      const upright = scale(add(up, mul(gamma.theta, down)), -sine * span[2]);
      const sideways = add(up, mul(gamma.phi, down));
      weights.set([level.re, level.im, upright.re, upright.im, sideways.re, sideways.im], 6 * i);
    }
    for (const [column, phi] of phiDeg.entries()) {
      const [cx, cy] = [Math.cos(phi * DEG), Math.sin(phi * DEG)];
      const at = 4 * (row * phiDeg.length + column);
      for (let s = 0; s < flat.length; s += 6) {
        const phase = k * sine * (cx * flat[s] + cy * flat[s + 1]);
        const cos = Math.cos(phase);
        const sin = Math.sin(phase);
        const along = cx * flat[s + 3] + cy * flat[s + 4];
        const across = cx * flat[s + 4] - cy * flat[s + 3];
        const thetaRe = along * weights[s] + weights[s + 2];
        const thetaIm = along * weights[s + 1] + weights[s + 3];
        values[at] += thetaRe * cos - thetaIm * sin;
        values[at + 1] += thetaRe * sin + thetaIm * cos;
        values[at + 2] += across * (weights[s + 4] * cos - weights[s + 5] * sin);
        values[at + 3] += across * (weights[s + 4] * sin + weights[s + 5] * cos);
      }
    }
  }
  return fromAzimuthalSpectrum(azimuthalSpectrum(values, { thetaDeg: grid.thetaDeg, phiDeg }, maxM), grid, maxM);
}
