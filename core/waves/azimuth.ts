import { DEG } from '../constants.ts';
import type { Grid } from '../fields/grid.ts';

function sum(from: Float64Array, grid: Grid, maxM: number, forward: boolean): Float64Array {
  const [rows, columns] = [grid.thetaDeg.length, grid.phiDeg.length];
  const to = new Float64Array(4 * rows * (forward ? 2 * maxM + 1 : columns));
  for (let m = -maxM; m <= maxM; m++) {
    for (let column = 0; column < columns; column++) {
      const angle = ((m * grid.phiDeg[column]) % 360) * DEG;
      const re = Math.cos(angle) / (forward ? columns : 1);
      const im = Math.sin(angle) / (forward ? -columns : 1);
      for (let row = 0; row < rows; row++) {
        const sample = 4 * (row * columns + column);
        const line = 4 * ((m + maxM) * rows + row);
        const i = forward ? sample : line;
        const o = forward ? line : sample;
        for (let part = 0; part < 4; part += 2) {
          to[o + part] += from[i + part] * re - from[i + part + 1] * im;
          to[o + part + 1] += from[i + part] * im + from[i + part + 1] * re;
        }
      }
    }
  }
  return to;
}

/** The Fourier series in φ of each row of a full-circle grid, as [m + maxM][row][4]. */
export function azimuthalSpectrum(values: Float64Array, grid: Grid, maxM: number): Float64Array {
  return sum(values, grid, maxM, true);
}

/** Σ spectrum·exp(jmφ) on any φ axis. */
export function fromAzimuthalSpectrum(spectrum: Float64Array, grid: Grid, maxM: number): Float64Array {
  return sum(spectrum, grid, maxM, false);
}
