import { complex, polar } from '../core/complex.ts';
import { DEG, wavenumber } from '../core/constants.ts';
import { InputError, within } from '../core/errors.ts';
import type { Vector3 } from '../core/fields/box.ts';
import type { NearField } from '../core/fields/field.ts';
import { type Grid, regularGrid } from '../core/fields/grid.ts';
import { IDEAL_PROBE, type Probe } from '../core/fields/probe.ts';
import type { Ground } from '../core/grounds/ground.ts';
import { seededRandom } from '../core/random.ts';
import { rounded } from '../core/units.ts';
import { archGrid, scanOf } from './arch.ts';
import { type Bounds, checkedEmitters, checkFinite, HEIGHT_TOLERANCE_M, requireWheelsZ } from './checked-emitters.ts';
import type { Emitter } from './emitters.ts';
import type { Floor } from './floors/floor.ts';
import { mirrorFloor } from './floors/mirror.ts';
import { sommerfeldFloor } from './floors/sommerfeld-floor.ts';
import { stationsOf, vehicleError } from './impairments/geometry.ts';
import { checkImpairments } from './impairments/impairments.ts';
import { impairReadings } from './impairments/receiver.ts';
import type { ImpairOptions } from './impairments/table.ts';
import { readProbes } from './readings.ts';
import { placeSources, type Source, sourceBox } from './sources/source.ts';

export interface EmulateOptions extends ImpairOptions {
  readonly sources: readonly Source[];
  readonly frequencyHz: number;
  /** Default 4. */
  readonly radiusM?: number;
  /** Default: the arch's own, or 1° steps down to θ = 110°. Rows under a reflecting floor are left out. */
  readonly grid?: Grid;
  /** What lies under the vehicle. Default: absorber. */
  readonly floor?: Ground;
  /** The height of the floor in metres. Needed with one. */
  readonly wheelsZ?: number;
  /** Default: one that reads E at a point. */
  readonly probe?: Probe;
}

const heightOf = (thetaDeg: number, radiusM: number): number => radiusM * Math.cos(thetaDeg * DEG);

/** A probe that lies just on the floor stays, as at θ = 90° in a hemispherical range. */
function aboveFloor(grid: Grid, radiusM: number, floorZ: number): Grid {
  const thetaDeg = grid.thetaDeg.filter((theta) => heightOf(theta, radiusM) >= floorZ - HEIGHT_TOLERANCE_M);
  if (thetaDeg.length === 0) throw new InputError(`every probe is under the floor at z = ${rounded(floorZ)} m`);
  return { ...grid, thetaDeg };
}

/** A faint mirror under all the probes, of a phase that no data sheet gives. */
function absorberOf(options: EmulateOptions, lowestZ: number, seed: number): Floor | undefined {
  const { absorberReflectivity, absorberZ = Math.min(lowestZ, options.wheelsZ ?? lowestZ) } = options.impairments ?? {};
  if (absorberReflectivity === undefined) return undefined;
  if (!(absorberZ <= lowestZ + HEIGHT_TOLERANCE_M && Number.isFinite(absorberZ))) {
    throw new InputError(
      `impairments.absorberZ: must lie under every probe and source, at z = ${rounded(lowestZ)} m or lower`,
    );
  }
  const phase = 2 * Math.PI * seededRandom(seed, 'absorberReflectivity').uniform();
  return mirrorFloor(absorberZ, wavenumber(options.frequencyHz), polar(10 ** (absorberReflectivity / 20), phase));
}

const isMetal = ({ layers, base }: Ground): boolean => base === 'pec' && layers.length === 0;

function reflectingFloor(ground: Ground, z: number, k: number): Floor {
  return isMetal(ground) ? mirrorFloor(z, k, complex(1)) : sommerfeldFloor(ground, z, k);
}

/** What radiates, where the vehicle really stands. */
function emittersOf({ sources, frequencyHz }: EmulateOptions, bounds: Bounds, offset: Vector3): Emitter[] {
  if (!offset.some(Boolean)) return checkedEmitters(sources, frequencyHz, bounds);
  // A source that is wrong in itself is not the offset's fault.
  checkedEmitters(sources, frequencyHz, { ...bounds, dipolesOnly: false });
  return within('with impairments.vehicleOffset and rideHeight', () =>
    checkedEmitters(placeSources(sources, { offset }), frequencyHz, bounds),
  );
}

/** What a range would measure of the sources: exact fields, read by its probes, with its faults. */
export function emulateNearField(options: EmulateOptions): NearField {
  const { frequencyHz, radiusM = 4, floor, arch, probe = IDEAL_PROBE, impairments = {}, seed = 1 } = options;
  if (!(radiusM > 0 && Number.isFinite(radiusM))) {
    throw new InputError(`radiusM must be more than 0 and finite, not ${radiusM}`);
  }
  checkImpairments(impairments);
  const floorZ = floor && requireWheelsZ(options.wheelsZ, 'floor');
  const whole = options.grid ?? (arch ? archGrid(arch, { step: 1, thetaMax: 110 }) : regularGrid(1, 110));
  const grid = floorZ === undefined ? whole : aboveFloor(whole, radiusM, floorZ);
  const bottomZ = sourceBox(options.sources)[4];
  const offset = vehicleError(impairments, Math.max(0, bottomZ - (floorZ ?? Number.NEGATIVE_INFINITY)), seed);
  const emitters = emittersOf(options, { radiusM, lowestZ: floorZ, dipolesOnly: floor && !isMetal(floor) }, offset);

  const k = wavenumber(frequencyHz);
  const lowestZ = Math.min(bottomZ, heightOf(grid.thetaDeg[grid.thetaDeg.length - 1], radiusM));
  const reflector = floor ? reflectingFloor(floor, floorZ ?? 0, k) : absorberOf(options, lowestZ, seed);
  const scan = scanOf(grid, arch);
  const values = readProbes(emitters, k, reflector, stationsOf(grid, radiusM, scan, impairments, seed), probe);
  impairReadings(values, scan, impairments, seed);
  const metadata = floor && { floor: floor.name };
  return { kind: 'near-field', frequencyHz, radiusM, grid, values: checkFinite(values), ...(metadata && { metadata }) };
}
