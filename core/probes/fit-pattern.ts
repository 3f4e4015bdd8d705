// A probe's pattern is often known over its front half only, so its waves are fitted, and not integrated.
import { DEG } from '../constants.ts';
import { InputError } from '../errors.ts';
import { type FarField, peakLength } from '../fields/field.ts';
import { isFullCircle, isFullSphere } from '../fields/grid.ts';
import { complexMatrix } from '../kernels/matrix.ts';
import { rounded } from '../units.ts';
import { analyze, maxOrder } from '../waves/analysis.ts';
import { azimuthalSpectrum } from '../waves/azimuth.ts';
import { modeIndex, type SphericalWaves, zeroWaves } from '../waves/expansion.ts';
import { synthesize } from '../waves/synthesis.ts';
import { angularAt } from '../waves/zonal.ts';
import { leastSquares } from './least-squares.ts';

/** That of a probe about ten wavelengths across. */
export const MOST_PROBE_ORDER = 40;
/** A vehicle fills no more of the probe's view than this, from its axis. */
const LEAST_VIEW_DEG = 60;

/** The least waves up to `order` that fit; what the rows hardly show is left out. */
function fitted({ grid, values }: FarField, order: number): SphericalWaves {
  const rows = grid.thetaDeg.length;
  const maxM = Math.min(order, (grid.phiDeg.length - 1) >> 1);
  const spectrum = azimuthalSpectrum(values, grid, maxM);
  const cosines = Float64Array.from(grid.thetaDeg, (theta) => Math.cos(theta * DEG));
  const waves = zeroWaves(order);
  for (let m = -maxM; m <= maxM; m++) {
    const { a, b } = angularAt({ cosines }, Math.abs(m), order);
    const lowest = Math.max(1, Math.abs(m));
    const model = complexMatrix(2 * rows, 2 * (order - lowest + 1));
    const data = complexMatrix(2 * rows, 1);
    for (let line = 0; line < 2 * rows; line++) {
      const [row, isPhi, at] = [line >> 1, line & 1, 4 * rows * (m + maxM) + 2 * line];
      [data.re[line], data.im[line]] = [spectrum[at], spectrum[at + 1]];
      for (let n = lowest; n <= order; n++) {
        const te = line * model.cols + 2 * (n - lowest);
        model.im[te + isPhi] = Math.sign(m) * a[n][row];
        model.re[te + 1 - isPhi] = isPhi ? -b[n][row] : b[n][row];
      }
    }
    const { re, im } = leastSquares(model, data);
    for (const [i, real] of re.entries()) {
      (i & 1 ? waves.tm : waves.te).set([real, im[i]], modeIndex(lowest + (i >> 1), m));
    }
  }
  return waves;
}

/** The waves of a pattern that goes all round in φ. On part of the sphere they are the fewest that fit it. */
export function fitPattern(pattern: FarField): SphericalWaves {
  const { grid, values } = pattern;
  const [first, last] = [grid.thetaDeg[0], grid.thetaDeg[grid.thetaDeg.length - 1]];
  if (
    grid.phiDeg.length < 4 ||
    !isFullCircle(grid) ||
    first > 10 ||
    last < LEAST_VIEW_DEG ||
    grid.thetaDeg.length < 5
  ) {
    throw new InputError(
      `the probe's pattern needs θ from its axis to ${LEAST_VIEW_DEG}° or more, and φ all round in 4 or more even steps; it has ${grid.thetaDeg.length} values of θ from ${rounded(first)}° to ${rounded(last)}°, and ${grid.phiDeg.length} of φ`,
    );
  }
  if (isFullSphere(grid)) return analyze(pattern, Math.min(2 * MOST_PROBE_ORDER, maxOrder(grid)));
  const peak = peakLength(values);
  const tried: { waves: SphericalWaves; misfit: number }[] = [];
  for (let order = 1; order <= Math.min(MOST_PROBE_ORDER, maxOrder(grid), grid.thetaDeg.length - 1); order++) {
    const waves = fitted(pattern, order);
    const power = synthesize(waves, grid).reduce((sum, value, at) => sum + (value - values[at]) ** 2, 0);
    const misfit = Math.sqrt((4 * power) / values.length) / peak;
    if (misfit < 3e-5) return waves;
    // Two more orders that gain next to nothing have fitted only noise.
    const earlier = tried.at(-2);
    if (earlier && misfit < 0.03 && misfit > 0.9 * earlier.misfit) return earlier.waves;
    tried.push({ waves, misfit });
  }
  const best = tried[tried.length - 1];
  if (best.misfit < 0.03) return best.waves;
  throw new InputError(
    `spherical waves up to order ${best.waves.order} do not fit the probe's pattern: it is too coarse or too noisy, or its phase is not referred to a point on the probe`,
  );
}
