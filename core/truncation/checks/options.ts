import { InputError, type Warning } from '../../errors.ts';
import type { Box } from '../../fields/box.ts';
import type { NearField } from '../../fields/field.ts';
import { formatFrequency, rounded } from '../../units.ts';
import { METHOD_NAMES, type ReconstructOptions } from '../reconstruction.ts';
import { type Scan, wavenumberOf } from '../scan.ts';

export function checkAboveGround(vehicleBox: Box | undefined, wheelsZ: number | undefined): void {
  if (!vehicleBox || wheelsZ === undefined || vehicleBox[4] >= wheelsZ - 1e-9) return;
  throw new InputError(
    `the vehicle box reaches down to z = ${rounded(vehicleBox[4])} m, which is under the ground at the wheels, z = ${rounded(wheelsZ)} m`,
  );
}

export function checkOptions(options: ReconstructOptions): void {
  const { method = 'eqc', order, iterations, ridgeDb, hull = 'auto', floor, wheelsZ } = options;
  if (!METHOD_NAMES.includes(method)) {
    throw new InputError(`"${method}" is not a method: take one of ${METHOD_NAMES.join(', ')}`);
  }
  if (!['auto', 'cylinder', 'box'].includes(hull)) {
    throw new InputError(`"${hull}" is not a hull: take auto, cylinder or box`);
  }
  for (const [name, value] of Object.entries({ order, iterations })) {
    if (value !== undefined && !(Number.isSafeInteger(value) && value >= 1)) {
      throw new InputError(`the ${name} must be a whole number of 1 or more, not ${value}`);
    }
  }
  if (ridgeDb !== undefined && !(ridgeDb >= -150 && ridgeDb <= 20)) {
    throw new InputError(`the ridge must lie from −150 to 20 dB, not at ${ridgeDb} dB`);
  }
  if (wheelsZ !== undefined && !Number.isFinite(wheelsZ)) {
    throw new InputError(`the height of the wheels must be a number, not ${wheelsZ}`);
  }
  if (!floor) return;
  if (wheelsZ === undefined) throw new InputError('a reflecting floor needs the height of the wheels');
  if (method !== 'eqc') {
    throw new InputError(`${method} cannot take a reflecting floor out of a measurement: only eqc can`);
  }
  checkAboveGround(options.vehicleBox, wheelsZ);
}

/** A table that says what it was measured over must be transformed as such. */
export function floorWarnings({ metadata }: NearField, { floor }: ReconstructOptions): Warning[] {
  const stated = metadata?.floor;
  if (!stated || floor || /^(absorber|none|air|free)/i.test(stated)) return [];
  const message = `the near field says that it was measured over a reflecting floor (${stated}), but no floor was given, so the result takes its reflection for part of the vehicle: give it with --floor`;
  return [{ code: 'floor-not-given', message }];
}

/** A scan that leaves out more than a range usually does. */
export function coverageWarnings({ range: { thetaDeg, floor } }: Scan): Warning[] {
  const [first, last] = [thetaDeg[0], thetaDeg[thetaDeg.length - 1]];
  const warnings: Warning[] = [];
  if (!floor && last <= 90 + 1e-6) {
    const message = `the scan ends at θ = ${rounded(last)}°, so all that a ground would reflect is extrapolated. If it was measured over a reflecting floor, give that with --floor`;
    warnings.push({ code: 'short-scan', message });
  }
  if (first > 1.01 * (thetaDeg[1] - first)) {
    const message = `the scan starts at θ = ${rounded(first)}°, so the pattern around the zenith is extrapolated`;
    warnings.push({ code: 'short-scan', message });
  }
  return warnings;
}

/** A bare number is in hertz, so a frequency without its unit ends up here. */
export function sizeWarnings({ range }: Scan): Warning[] {
  if (wavenumberOf(range) * range.radiusM >= 1) return [];
  const message = `at ${formatFrequency(range.frequencyHz)} a radius of ${rounded(range.radiusM)} m is under a sixth of a wavelength, where the probes see little of what radiates: check the units of both, and put them right with --frequency-factor or --actual-radius`;
  return [{ code: 'small-range', message }];
}
