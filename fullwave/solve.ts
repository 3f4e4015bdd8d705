import { DEG } from '../core/constants.ts';
import { InputError, type Warning } from '../core/errors.ts';
import { type Box, checkBox, type Vector3 } from '../core/fields/box.ts';
import type { FarField, NearField } from '../core/fields/field.ts';
import { type Grid, regularGrid } from '../core/fields/grid.ts';
import type { Ground } from '../core/grounds/ground.ts';
import { groundMetadata } from '../core/grounds/image.ts';
import type { SurfaceMesh } from './bodies/surface.ts';
import type { SolverOptions } from './nec2c/run.ts';
import type { FullWaveSpec, ModelOptions } from './specs.ts';
import { loadVehicle } from './vehicle-model.ts';

export interface FullWaveOptions extends ModelOptions {
  readonly frequencyHz: number;
  /** Of the probes. Default 4 m. */
  readonly radiusM?: number;
  /** Of the near field. Default: 1° steps down to θ = 110°. Rows under a floor are left out. */
  readonly grid?: Grid;
  /** The height of the wheels in the range. Default −0.4 m. */
  readonly wheelsZ?: number;
  /** Each takes a run of the solver. Default: none. */
  readonly grounds?: readonly Ground[];
  /** What the near field is taken over. Default: absorber. */
  readonly floor?: Ground;
  /** Of the patterns. Default 1°. */
  readonly farStepDeg?: number;
  readonly solver?: SolverOptions;
}

/** A vehicle's fields for 1 V at its antenna, or the voltages of its deck. Positions and phases count from the centre of the range. */
export interface FullWaveSolution {
  readonly near: NearField;
  readonly free: FarField;
  /** By the ground's name. */
  readonly overGround: ReadonlyMap<string, FarField>;
  readonly vehicleBox: Box;
  readonly feeds: readonly Vector3[];
  /** Of a vehicle of sheet metal, with its wheels at z = 0. */
  readonly mesh?: SurfaceMesh;
  readonly warnings: readonly Warning[];
}

/** What a range would measure of a vehicle, and its true patterns in free space and over each ground. */
export async function solveFullWave(spec: FullWaveSpec, options: FullWaveOptions): Promise<FullWaveSolution> {
  const { frequencyHz, radiusM = 4, wheelsZ = -0.4, grounds = [], floor, farStepDeg = 1 } = options;
  const vehicle = loadVehicle(spec, { ...options, radiusM, wheelsZ });
  const { box: vehicleBox, feeds, mesh, warnings } = vehicle;
  checkBox(vehicleBox, radiusM);
  const whole = options.grid ?? regularGrid(1, 110);
  const grid = {
    ...whole,
    thetaDeg: whole.thetaDeg.filter((theta) => !floor || radiusM * Math.cos(theta * DEG) >= wheelsZ - 1e-9),
  };
  if (grid.thetaDeg.length === 0) throw new InputError(`every probe is under the floor at z = ${wheelsZ} m`);
  const [sphere, hemisphere] = [regularGrid(farStepDeg), regularGrid(farStepDeg, 90)];
  const pattern = (on: Grid, values: Float64Array): FarField => ({ kind: 'far-field', frequencyHz, grid: on, values });

  // A deck's results are cached by what is asked, so it is asked the same over any floor.
  const free = await vehicle.fields(undefined, sphere, floor && mesh ? undefined : whole);
  const { near: values } = floor ? await vehicle.fields(floor, undefined, grid) : free;
  const overGround = new Map<string, FarField>();
  for (const ground of grounds) {
    const { far } = await vehicle.fields(ground, hemisphere);
    overGround.set(ground.name, { ...pattern(hemisphere, far), metadata: groundMetadata(ground, wheelsZ) });
  }
  return {
    near: { kind: 'near-field', frequencyHz, radiusM, grid, values, ...(floor && { metadata: { floor: floor.name } }) },
    free: pattern(sphere, free.far),
    overGround,
    vehicleBox,
    feeds,
    ...(mesh && { mesh }),
    warnings,
  };
}
