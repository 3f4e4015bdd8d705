import type { Warning } from '../../core/errors.ts';
import type { Box, Vector3 } from '../../core/fields/box.ts';
import type { FarField, NearField } from '../../core/fields/field.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { impairNearField } from '../../emulator/impairments/table.ts';
import { type EmulateOptions, emulateNearField } from '../../emulator/near-field.ts';
import type { SurfaceMesh } from '../../fullwave/bodies/surface.ts';
import type { TestPoint } from '../test-point.ts';

/** What a measurement is made from: sources in a range, or a clean field that is known on the sphere only. */
export type RangeSetup = EmulateOptions | ({ readonly near: NearField } & Pick<EmulateOptions, 'impairments' | 'arch'>);

/** The true patterns over one ground. There is at least one of the two. */
export interface Truth {
  /** Image theory on the true free-space pattern, or a closed form that equals it. */
  readonly ideal?: FarField;
  /** With the coupling between ground and body. */
  readonly fullWave?: FarField;
}

/** The vehicle under test at one frequency. Lengths are the test point's. */
export interface VehicleUnderTest {
  readonly vehicleBox?: Box;
  /** Where its antennas are, for the sketch. */
  readonly positions: readonly Vector3[];
  /** Of sheet metal that is solved here, with its wheels at z = 0. */
  readonly mesh?: SurfaceMesh;
  /** Grows as the vehicle is used. */
  readonly warnings: readonly Warning[];
  rangeSetup(floor: Ground | undefined): Promise<RangeSetup>;
  free(): Promise<FarField | undefined>;
  over(ground: Ground): Promise<Truth>;
}

/** Gives the vehicle at each of one run's frequencies, keeping what they share. */
export type VehicleMaker = (testPoint: TestPoint) => Promise<VehicleUnderTest>;

/** What the range reads. */
export function measure(rangeSetup: RangeSetup, seed: number): NearField {
  if (!('near' in rangeSetup)) return emulateNearField({ ...rangeSetup, seed });
  const { near, impairments, arch } = rangeSetup;
  return impairments ? impairNearField(near, { impairments, arch, seed }) : near;
}
