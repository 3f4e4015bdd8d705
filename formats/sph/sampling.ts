import { wavenumber } from '../../core/constants.ts';
import { InputError } from '../../core/errors.ts';
import { type Field, peakLength } from '../../core/fields/field.ts';
import { type Grid, isFullSphere } from '../../core/fields/grid.ts';
import { missingCoverage } from '../../core/metrics/directivity.ts';
import { amplitudeDb, rounded } from '../../core/units.ts';
import { analyze, maxOrder } from '../../core/waves/analysis.ts';
import { ORDER_LIMIT } from '../../core/waves/angular.ts';
import { modeIndex, powerByOrder, type SphericalWaves } from '../../core/waves/expansion.ts';
import { radialFactors, scaleByOrder } from '../../core/waves/radial.ts';
import { synthesize } from '../../core/waves/synthesis.ts';
import { completeSouthPole } from '../canonical/sphere.ts';
import type { Warn } from '../format.ts';

/** Waves that miss their samples by more than this, from the peak, get a warning. */
const CLOSE_DB = -50;

function truncated(waves: SphericalWaves, order: number): SphericalWaves {
  const length = modeIndex(order, order) + 2;
  return { ...waves, order, te: waves.te.subarray(0, length), tm: waves.tm.subarray(0, length) };
}

/** The highest order that has more than `share` of the power. */
function lastOrderAbove(power: readonly number[], share: number): number {
  const total = power.reduce((a, b) => a + b);
  return Math.max(
    1,
    power.findLastIndex((part) => part > share * total),
  );
}

/**
 * Past kr the radial functions grow without bound, and with them the rounding noise in a file's highest orders.
 * The series is summed to its weakest term, and refused if that is not weak.
 */
function nearWaves(waves: SphericalWaves, frequencyHz: number, radiusM: number, warn: Warn): SphericalWaves {
  const k = wavenumber(frequencyHz);
  const far = powerByOrder(waves);
  const needed = lastOrderAbove(far, 1e-5);
  const usable = truncated(waves, Math.min(lastOrderAbove(far, 0), Math.max(needed, Math.ceil(2 * k * radiusM) + 30)));
  const scaled = scaleByOrder(usable, radialFactors(usable.order, k, radiusM));
  const power = powerByOrder(scaled);
  // Symmetry may empty every other order, so they are taken in pairs.
  const pair = (n: number): number => power[n] + power[n - 1];
  const first = Math.min(usable.order, Math.max(needed, Math.ceil(k * radiusM)));
  let weakest = first;
  for (let n = first; n <= usable.order; n++) if (pair(n) <= pair(weakest)) weakest = n;
  const total = power.slice(0, weakest + 1).reduce((a, b) => a + b);
  const diverges = pair(usable.order) > 4 * pair(weakest);
  const advice = `its waves reach order ${needed}, as those of sources within about ${rounded(needed / k, 3)} m`;
  // The field of a small source may truly be mostly reactive; that of high orders so far inside their sphere is noise.
  const explodes = needed > k * radiusM + 3 && total * radiusM ** 2 > 10 * far.reduce((a, b) => a + b);
  if (!(total < 1e200) || explodes || (diverges && pair(weakest) > 1e-3 * total)) {
    throw new InputError(`a radius of ${radiusM} m is too small for the series to converge: ${advice}`);
  }
  if (needed > k * radiusM)
    warn('inside-sources', `${advice}; the field at ${radiusM} m holds only if they lie within that`);
  return diverges ? truncated(scaled, weakest) : scaled;
}

/** The far field of waves on a grid or, with a radius, their tangential near field. */
export function sampleWaves(waves: SphericalWaves, grid: Grid, radiusM: number | undefined, warn: Warn): Float64Array {
  const { frequencyHz } = waves;
  return synthesize(radiusM && frequencyHz ? nearWaves(waves, frequencyHz, radiusM, warn) : waves, grid);
}

/** The waves of a field on a full sphere, of which the south pole may be missing. */
export function expandField(given: Field, warn: Warn): SphericalWaves {
  const field = completeSouthPole(given, warn);
  const { grid, values, frequencyHz, radiusM, kind } = field;
  if (!isFullSphere(grid) || missingCoverage(grid)) {
    const lack = missingCoverage(grid) ?? 'its steps are uneven, or miss a pole';
    const advice = kind === 'near-field' ? '; `roadfield transform` takes a truncated scan' : '';
    throw new InputError(`spherical waves need the whole sphere in even steps, and ${lack}${advice}`);
  }
  const order = Math.min(maxOrder(grid), ORDER_LIMIT);
  if (order < 1) throw new InputError('spherical waves need samples between the poles');
  const all = analyze(field, order);
  const atSamples = (waves: SphericalWaves): SphericalWaves =>
    kind === 'near-field' && frequencyHz && radiusM
      ? scaleByOrder(waves, radialFactors(waves.order, wavenumber(frequencyHz), radiusM))
      : waves;
  // Orders that hold nothing but the rounding of the arithmetic are left out.
  const waves = truncated(all, lastOrderAbove(powerByOrder(all), 1e-27));
  const fitted = synthesize(atSamples(waves), grid);
  const misfit = values.reduce((sum, value, at) => sum + (value - fitted[at]) ** 2, 0);
  const misfitDb = amplitudeDb(Math.sqrt((4 * misfit) / values.length) / (peakLength(values) || 1));
  if (misfitDb > CLOSE_DB) {
    const cause =
      order < maxOrder(grid) ? `the limit is order ${ORDER_LIMIT}` : 'the field has an edge, noise or too few samples';
    warn(
      'poor-expansion',
      `waves up to order ${order} give the samples back to only ${misfitDb.toFixed(1)} dB rms: ${cause}`,
    );
  }
  return waves;
}
