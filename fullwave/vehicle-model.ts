// A vehicle with its antenna, of sheet metal or of wires, behind one face.
import { resolve } from 'node:path';
import { DEG, wavenumber } from '../core/constants.ts';
import { InputError, type Warning } from '../core/errors.ts';
import type { Box, Vector3 } from '../core/fields/box.ts';
import type { Grid } from '../core/fields/grid.ts';
import { plus } from '../core/fields/vectors.ts';
import type { Ground } from '../core/grounds/ground.ts';
import { exactFarField } from '../emulator/far-field.ts';
import { emulateNearField } from '../emulator/near-field.ts';
import { feedPoints } from './bodies/antenna.ts';
import { loadSurfaceVehicle } from './bodies/load.ts';
import { meshBox } from './bodies/mesh.ts';
import type { SurfaceMesh } from './bodies/surface.ts';
import { loadDeck } from './deck/load.ts';
import type { SolverOptions } from './nec2c/run.ts';
import type { FullWaveSpec, ModelOptions } from './specs.ts';
import { checkUnknowns } from './surface/limits.ts';
import { solveSurface } from './surface/solve.ts';
import { ask } from './wires/ask.ts';
import { centreOf, isFed, modelBox } from './wires/model.ts';
import { nearFieldRequest, patternRequest } from './wires/requests.ts';

export interface VehicleContext extends ModelOptions {
  readonly frequencyHz: number;
  readonly radiusM: number;
  readonly wheelsZ: number;
  readonly solver?: SolverOptions;
}

/** Positions and phases count from the centre of the range. */
export interface VehicleModel {
  readonly box: Box;
  readonly feeds: readonly Vector3[];
  /** Of sheet metal, with its wheels at z = 0. */
  readonly mesh?: SurfaceMesh;
  readonly warnings: readonly Warning[];
  /** From one solution over the ground, or in free space: the values on each grid that is given. */
  fields(ground: Ground | undefined, far?: Grid, near?: Grid): Promise<{ far: Float64Array; near: Float64Array }>;
}

const NONE = new Float64Array();

function sheetMetal(spec: FullWaveSpec, context: VehicleContext): VehicleModel {
  const { frequencyHz, radiusM, wheelsZ, solver } = context;
  const checkSize = (name: string, unknowns: number): void => checkUnknowns(name, unknowns, frequencyHz);
  const { model, warnings } = loadSurfaceVehicle(spec, { ...context, checkSize });
  return {
    box: meshBox(model.mesh, wheelsZ),
    feeds: feedPoints(model).map((feed) => plus(feed, [0, 0, wheelsZ])),
    mesh: model.mesh,
    warnings,
    async fields(ground, far, near) {
      const [solution] = await solveSurface(model, { frequencyHz, ground, solver });
      const common = { sources: solution.sources(wheelsZ), frequencyHz, wheelsZ };
      return {
        far: far ? exactFarField({ ...common, ground, grid: far }).values : NONE,
        near: near ? emulateNearField({ ...common, floor: ground, radiusM, grid: near }).values : NONE,
      };
    },
  };
}

/** Moves the phase centre from the ground under the wheels to the centre of the range. */
function fromRangeCentre(values: Float64Array, grid: Grid, frequencyHz: number, wheelsZ: number): Float64Array {
  return values.map((value, at) => {
    const thetaDeg = grid.thetaDeg[Math.floor(at / 4 / grid.phiDeg.length)];
    const phase = wavenumber(frequencyHz) * wheelsZ * Math.cos(thetaDeg * DEG);
    return value * Math.cos(phase) + (at % 2 ? 1 : -1) * values[at ^ 1] * Math.sin(phase);
  });
}

function wires(deck: string, { unit, offset }: FullWaveSpec, context: VehicleContext): VehicleModel {
  const { frequencyHz, radiusM, wheelsZ, solver, folder, scale } = context;
  const path = folder ? resolve(folder, deck) : deck;
  const { model, warnings } = loadDeck(path, 'fed', { frequencyHz, scale, unit, offset });
  return {
    box: modelBox(model, wheelsZ),
    feeds: model.segments.filter(isFed).map((segment) => plus(centreOf(segment), [0, 0, wheelsZ])),
    warnings,
    async fields(ground, far, near) {
      const requests = [
        ...(far ? [patternRequest(far)] : []),
        ...(near ? [nearFieldRequest(near, radiusM, -wheelsZ)] : []),
      ];
      const answers = await ask({ subject: 'the vehicle', model, frequencyHz, ground }, requests, solver);
      return {
        far: far ? fromRangeCentre(answers[0], far, frequencyHz, wheelsZ) : NONE,
        near: near ? answers[answers.length - 1] : NONE,
      };
    },
  };
}

export function loadVehicle(spec: FullWaveSpec, context: VehicleContext): VehicleModel {
  if (!spec.deck) return sheetMetal(spec, context);
  if (spec.car || spec.body)
    throw new InputError('a full-wave vehicle is either a deck, or a car or body with an antenna');
  return wires(spec.deck, spec, context);
}
