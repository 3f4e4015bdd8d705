import { complex, mul, polar } from '../core/complex.ts';
import { DEG, wavenumber } from '../core/constants.ts';
import { InputError } from '../core/errors.ts';
import type { FarField } from '../core/fields/field.ts';
import { ANGLE_TOLERANCE_DEG, type Grid, regularGrid, sampleCount } from '../core/fields/grid.ts';
import type { Ground } from '../core/grounds/ground.ts';
import { checkedEmitters, checkFinite, requireWheelsZ } from './checked-emitters.ts';
import { addTangential, evenly, type RowWeights, sphereOf } from './directions.ts';
import { type Emitter, moved } from './emitters.ts';
import { planeWaveReflection } from './floors/plane-wave.ts';
import { freeSpacePattern } from './free-space.ts';
import type { Source } from './sources/source.ts';

export interface ExactFarFieldOptions {
  readonly sources: readonly Source[];
  readonly frequencyHz: number;
  /** Default: 1° steps, with θ 0–180° in free space and 0–90° over a ground. */
  readonly grid?: Grid;
  /** Default: free space. */
  readonly ground?: Ground;
  /** The height of the ground in metres. Needed with one. */
  readonly wheelsZ?: number;
}

/** Adds the rays that leave the sources downwards and bounce. They are traced from an origin on the ground. */
function addBounce(emitters: Emitter[], k: number, grid: Grid, ground: Ground, groundZ: number, values: Float64Array) {
  const raised = emitters.map((emitter) => moved(emitter, [0, 0, -groundZ]));
  const down = sphereOf({ ...grid, thetaDeg: grid.thetaDeg.map((theta) => 180 - theta) }, 1);
  const weightsAt: RowWeights = (row) => {
    // Exactly at grazing a ground of air gives 0/0; the limit is what is meant.
    const cosine = Math.max(1e-14, Math.cos(grid.thetaDeg[row] * DEG));
    const { tm, te } = planeWaveReflection(ground, k, complex(cosine));
    const height = polar(1, k * groundZ * cosine);
    return [mul(tm, height), mul(te, height)];
  };
  addTangential(down, freeSpacePattern(raised, k), weightsAt, values);
}

/** The sources' far field in closed form, with its phase referred to the centre of the range. */
export function exactFarField(options: ExactFarFieldOptions): FarField {
  const { sources, frequencyHz, ground, grid = regularGrid(1, ground ? 90 : 180) } = options;
  const lowestZ = ground && requireWheelsZ(options.wheelsZ, 'ground');
  const emitters = checkedEmitters(sources, frequencyHz, { lowestZ });
  if (ground && grid.thetaDeg.some((theta) => theta > 90 + ANGLE_TOLERANCE_DEG)) {
    throw new InputError(`a pattern over a ground ends at θ = 90°, and the grid runs to ${grid.thetaDeg.at(-1)}°`);
  }
  const k = wavenumber(frequencyHz);
  const values = new Float64Array(4 * sampleCount(grid));
  addTangential(sphereOf(grid, 1), freeSpacePattern(emitters, k), evenly(complex(1)), values);
  if (ground && lowestZ !== undefined) addBounce(emitters, k, grid, ground, lowestZ, values);
  const metadata = ground && { ground: ground.name };
  return { kind: 'far-field', frequencyHz, grid, values: checkFinite(values), ...(metadata && { metadata }) };
}
