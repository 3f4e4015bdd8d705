import type { Complex } from '../core/complex.ts';
import { DEG } from '../core/constants.ts';
import { type Grid, sampleCount } from '../core/fields/grid.ts';
import type { Points, Vectors } from './dipole-kernel.ts';

/** r̂ of every sample of a grid. */
export function unitVectors(grid: Grid): Points {
  const count = sampleCount(grid);
  const units = new Float64Array(3 * count);
  const cosPhi = grid.phiDeg.map((phi) => Math.cos(phi * DEG));
  const sinPhi = grid.phiDeg.map((phi) => Math.sin(phi * DEG));
  let i = 0;
  for (const theta of grid.thetaDeg) {
    const [cos, sin] = [Math.cos(theta * DEG), Math.sin(theta * DEG)];
    for (let column = 0; column < cosPhi.length; column++, i++) {
      units[i] = sin * cosPhi[column];
      units[count + i] = sin * sinPhi[column];
      units[2 * count + i] = cos;
    }
  }
  return units;
}

/** Adds `weight` times the θ and φ parts of the vectors to a field's values; with `crossed`, those of vector × r̂. */
export function addTangential(
  grid: Grid,
  vectors: Vectors,
  weight: Complex,
  values: Float64Array,
  crossed = false,
): void {
  const count = sampleCount(grid);
  const cosPhi = grid.phiDeg.map((phi) => Math.cos(phi * DEG));
  const sinPhi = grid.phiDeg.map((phi) => Math.sin(phi * DEG));
  const { re, im } = weight;
  // (V × r̂)θ = Vφ and (V × r̂)φ = −Vθ.
  const [thetaTo, phiTo, sign] = crossed ? [2, 0, -1] : [0, 2, 1];
  let i = 0;
  for (const theta of grid.thetaDeg) {
    const [cos, sin] = [sign * Math.cos(theta * DEG), sign * Math.sin(theta * DEG)];
    for (let column = 0; column < cosPhi.length; column++, i++) {
      const c = cosPhi[column];
      const s = sinPhi[column];
      const thetaRe = cos * (c * vectors[i] + s * vectors[2 * count + i]) - sin * vectors[4 * count + i];
      const thetaIm = cos * (c * vectors[count + i] + s * vectors[3 * count + i]) - sin * vectors[5 * count + i];
      const phiRe = c * vectors[2 * count + i] - s * vectors[i];
      const phiIm = c * vectors[3 * count + i] - s * vectors[count + i];
      values[4 * i + thetaTo] += re * thetaRe - im * thetaIm;
      values[4 * i + thetaTo + 1] += re * thetaIm + im * thetaRe;
      values[4 * i + phiTo] += re * phiRe - im * phiIm;
      values[4 * i + phiTo + 1] += re * phiIm + im * phiRe;
    }
  }
}
