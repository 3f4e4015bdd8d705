// A range whose readings are not in V/m, and the reference antenna that it is calibrated with.
import { Z0 } from '../../core/constants.ts';
import { InputError, within } from '../../core/errors.ts';
import type { NearField } from '../../core/fields/field.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { patternIntegral } from '../../core/metrics/directivity.ts';
import { powerDb, rounded } from '../../core/units.ts';
import { emulateNearField } from '../../emulator/near-field.ts';
import { referenceSource } from '../../emulator/reference-antenna.ts';
import type { CalibrationSpec } from '../schema/calibration.ts';
import type { TestPoint } from '../test-point.ts';
import type { VehicleUnderTest } from '../vehicles/vehicle.ts';

export const rangeGainOf = ({ rangeGain = -40 }: CalibrationSpec): number => rangeGain;

/** The power offered to the vehicle's antenna, and its true total efficiency in free space. */
export async function feedOf(
  { inputPower, efficiency = 0 }: CalibrationSpec,
  underTest: VehicleUnderTest,
): Promise<{ inputPowerW: number; efficiencyDb: number }> {
  const free = await underTest.free();
  const integral = free && patternIntegral(free);
  if (!integral)
    throw new InputError('calibration: it needs the true pattern of the whole sphere, under references.free');
  const radiatedW = integral / (2 * Z0);
  if (inputPower === undefined) return { inputPowerW: radiatedW / 10 ** (efficiency / 10), efficiencyDb: efficiency };
  if (radiatedW > 1.01 * inputPower) {
    throw new InputError(
      `calibration.inputPower: the vehicle radiates ${rounded(radiatedW)} W, so with ${rounded(inputPower)} W its efficiency would be over 100 %`,
    );
  }
  return { inputPowerW: inputPower, efficiencyDb: powerDb(radiatedW / inputPower) };
}

/** What the receiver reads of a field in V/m that was radiated with this power offered. */
export function asRead(near: NearField, spec: CalibrationSpec, inputPowerW: number): NearField {
  const factor = 10 ** (rangeGainOf(spec) / 20) / Math.sqrt(inputPowerW);
  const metadata = { ...near.metadata, level: "the receiver's readings; gain needs a reference antenna" };
  return { ...near, values: near.values.map((value) => value * factor), metadata };
}

/** The reference in place of the vehicle of `near`: in the same range, with the same probes and faults. */
export async function referenceScan(
  { scenario, wheelsZ }: TestPoint,
  spec: CalibrationSpec,
  underTest: VehicleUnderTest,
  { frequencyHz, radiusM, grid }: NearField,
  floor: Ground | undefined,
): Promise<NearField> {
  const { position: given, axis = [0, 0, 1], efficiency: efficiencyDb = 0 } = spec.reference ?? {};
  const [x, y, z] = given ? given.map((length) => length / scenario.scale) : [0, 0, wheelsZ + radiusM / 4];
  const range = {
    frequencyHz,
    radiusM,
    grid,
    floor,
    wheelsZ,
    ...(await underTest.rangeSetup(floor)),
    seed: scenario.seed,
  };
  return within('calibration.reference', () => {
    const sources = [referenceSource({ position: [x, y, z], axis, efficiencyDb }, range)];
    return asRead(emulateNearField({ ...range, sources }), spec, 1);
  });
}
