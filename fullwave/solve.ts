import { DEG, wavenumber } from '../core/constants.ts';
import { InputError, type Warning } from '../core/errors.ts';
import { type Box, checkBox, type Vector3 } from '../core/fields/box.ts';
import type { FarField, NearField } from '../core/fields/field.ts';
import { type Grid, regularGrid } from '../core/fields/grid.ts';
import type { Ground } from '../core/grounds/ground.ts';
import { groundMetadata } from '../core/grounds/image.ts';
import { requireSolvable } from './deck/write.ts';
import { ask } from './nec2c/ask.ts';
import { nearFieldRequest, patternRequest } from './nec2c/requests.ts';
import type { SolverOptions } from './nec2c/run.ts';
import type { FullWaveSpec } from './specs.ts';
import { loadVehicle, type ModelOptions } from './wires/load.ts';
import { centreOf, modelBox, placeModel } from './wires/model.ts';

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

/** A vehicle's fields for the voltages of its deck. Positions and phases count from the centre of the range. */
export interface FullWaveSolution {
  readonly near: NearField;
  readonly free: FarField;
  /** By the ground's name. */
  readonly overGround: ReadonlyMap<string, FarField>;
  readonly vehicleBox: Box;
  readonly feeds: readonly Vector3[];
  readonly warnings: readonly Warning[];
}

/** Moves the phase centre from the ground under the wheels to the centre of the range. */
function fromRangeCentre(values: Float64Array, grid: Grid, frequencyHz: number, wheelsZ: number): FarField {
  const turned = values.map((value, at) => {
    const phase =
      wavenumber(frequencyHz) * wheelsZ * Math.cos(grid.thetaDeg[Math.floor(at / 4 / grid.phiDeg.length)] * DEG);
    return value * Math.cos(phase) + (at % 2 ? 1 : -1) * values[at ^ 1] * Math.sin(phase);
  });
  return { kind: 'far-field', frequencyHz, grid, values: turned };
}

/** What a range would measure of a vehicle, and its true patterns in free space and over each ground, by nec2c. */
export async function solveFullWave(spec: FullWaveSpec, options: FullWaveOptions): Promise<FullWaveSolution> {
  const { frequencyHz, radiusM = 4, wheelsZ = -0.4, grounds = [], floor, farStepDeg = 1, solver } = options;
  const surfaces = floor ? [floor, ...grounds] : grounds;
  for (const ground of surfaces) requireSolvable(ground, 'a full-wave vehicle');
  const { model, warnings } = loadVehicle(spec, options, surfaces);
  const vehicleBox = modelBox(model, wheelsZ);
  checkBox(vehicleBox, radiusM);
  const whole = options.grid ?? regularGrid(1, 110);
  const grid = {
    ...whole,
    thetaDeg: whole.thetaDeg.filter((theta) => !floor || radiusM * Math.cos(theta * DEG) >= wheelsZ - 1e-9),
  };
  if (grid.thetaDeg.length === 0) throw new InputError(`every probe is under the floor at z = ${wheelsZ} m`);
  const [sphere, hemisphere] = [regularGrid(farStepDeg), regularGrid(farStepDeg, 90)];
  const problem = { subject: 'the vehicle', model, frequencyHz };

  // Asked for over any floor, so that all floors share this run through the cache.
  const inFreeSpace = await ask(problem, [patternRequest(sphere), nearFieldRequest(whole, radiusM, -wheelsZ)], solver);
  const [values] = floor
    ? await ask({ ...problem, ground: floor }, [nearFieldRequest(grid, radiusM, -wheelsZ)], solver)
    : [inFreeSpace[1]];
  const overGround = new Map<string, FarField>();
  for (const ground of grounds) {
    const [pattern] = await ask({ ...problem, ground }, [patternRequest(hemisphere)], solver);
    const far = fromRangeCentre(pattern, hemisphere, frequencyHz, wheelsZ);
    overGround.set(ground.name, { ...far, metadata: groundMetadata(ground, wheelsZ) });
  }
  return {
    near: { kind: 'near-field', frequencyHz, radiusM, grid, values, ...(floor && { metadata: { floor: floor.name } }) },
    free: fromRangeCentre(inFreeSpace[0], sphere, frequencyHz, wheelsZ),
    overGround,
    vehicleBox,
    feeds: placeModel(model, 1, [0, 0, wheelsZ])
      .segments.filter(({ voltage }) => voltage)
      .map(centreOf),
    warnings,
  };
}
