import { complex, polar } from '../core/complex.ts';
import { DEG, wavenumber } from '../core/constants.ts';
import { InputError, within } from '../core/errors.ts';
import type { Vector3 } from '../core/fields/box.ts';
import type { NearField } from '../core/fields/field.ts';
import { type Grid, regularGrid } from '../core/fields/grid.ts';
import { checkPose, type Pose } from '../core/fields/pose.ts';
import { IDEAL_PROBE } from '../core/fields/probe.ts';
import type { MeasuredField } from '../core/fields/scattered.ts';
import type { Ground } from '../core/grounds/ground.ts';
import { seededRandom } from '../core/random.ts';
import { rounded } from '../core/units.ts';
import { archGrid, type Scan, scanOf } from './arch.ts';
import { type Bounds, checkedEmitters, checkFinite, HEIGHT_TOLERANCE_M, requireWheelsZ } from './checked-emitters.ts';
import type { Emitter } from './emitters.ts';
import type { Floor } from './floors/floor.ts';
import { mirrorFloor } from './floors/mirror.ts';
import { sommerfeldFloor } from './floors/sommerfeld-floor.ts';
import { stationsOf, tilted, vehicleError } from './impairments/geometry.ts';
import { checkImpairments } from './impairments/impairments.ts';
import { withPatternError } from './impairments/probe-errors.ts';
import { impairReadings } from './impairments/receiver.ts';
import type { ImpairOptions } from './impairments/table.ts';
import { readAtPoints, standsOf } from './point-readings.ts';
import type { EmulatedProbe } from './probe-dipoles.ts';
import { readProbes } from './readings.ts';
import { type Sampling, type Spot, spotsOf } from './sampling.ts';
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
  readonly probe?: EmulatedProbe;
  /** How the vehicle stands; the sources are in its axes. Default: centred and straight. */
  readonly pose?: Pose;
}

export interface EmulateScanOptions extends EmulateOptions {
  /** Default: every sample of the grid, once. */
  readonly sampling?: Sampling;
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

/** All that is set before the first reading. */
function rangeOf(options: EmulateOptions) {
  const { frequencyHz, radiusM = 4, floor, arch, pose, impairments = {}, seed = 1 } = options;
  const probe = withPatternError(options.probe ?? IDEAL_PROBE, wavenumber(frequencyHz), impairments, seed);
  if (!(radiusM > 0 && Number.isFinite(radiusM))) {
    throw new InputError(`radiusM must be more than 0 and finite, not ${radiusM}`);
  }
  if (probe.patterns && !('dipoles' in probe)) {
    throw new InputError('a probe that is known by its pattern alone cannot be emulated: give its probe.orders');
  }
  checkImpairments(impairments);
  if (pose) checkPose(pose);
  const floorZ = floor && requireWheelsZ(options.wheelsZ, 'floor');
  const whole = options.grid ?? (arch ? archGrid(arch, { step: 1, thetaMax: 110 }) : regularGrid(1, 110));
  const grid = floorZ === undefined ? whole : aboveFloor(whole, radiusM, floorZ);
  const bottomZ = sourceBox(options.sources)[4];
  const offset = vehicleError(impairments, Math.max(0, bottomZ - (floorZ ?? Number.NEGATIVE_INFINITY)), seed);
  const bounds = {
    radiusM,
    lowestZ: floorZ,
    dipolesOnly: floor && !isMetal(floor),
    pose: tilted(pose, impairments, seed),
  };
  const emitters = emittersOf(options, bounds, offset);

  const k = wavenumber(frequencyHz);
  const lowestZ = Math.min(bottomZ, heightOf(grid.thetaDeg[grid.thetaDeg.length - 1], radiusM));
  const reflector = floor ? reflectingFloor(floor, floorZ ?? 0, k) : absorberOf(options, lowestZ, seed);
  const scan = scanOf(grid, arch);
  const stations = stationsOf(grid, radiusM, scan, impairments, seed);
  const header = {
    kind: 'near-field' as const,
    frequencyHz,
    radiusM,
    ...(floor && { metadata: { floor: floor.name } }),
  };
  const readAt = (spots: readonly Spot[]): Float64Array =>
    readAtPoints(emitters, k, reflector, standsOf(spots, grid, radiusM, stations), probe);
  return {
    ...{ header, grid, scan, floorZ, seed, readAt },
    readGrid: (): Float64Array =>
      probe.patterns
        ? readAt(spotsOf(grid, radiusM, scan.stop, {}, seed))
        : readProbes(emitters, k, reflector, stations, probe),
    received(values: Float64Array, order: Scan): Float64Array {
      impairReadings(values, order, impairments, seed);
      return checkFinite(values);
    },
  };
}

/** What a range would measure of the sources: exact fields, read by its probes, with its faults. */
export function emulateNearField(options: EmulateOptions): NearField {
  const { header, grid, scan, readGrid, received } = rangeOf(options);
  return { ...header, grid, values: received(readGrid(), scan) };
}

/** As `emulateNearField`, for a range whose samples may fill no grid. */
export function emulateScan(options: EmulateScanOptions): MeasuredField {
  const { sampling } = options;
  if (!sampling || !Object.values(sampling).flat().some(Boolean)) return emulateNearField(options);
  const { header, grid, scan, floorZ = Number.NEGATIVE_INFINITY, seed, readAt, received } = rangeOf(options);
  const spots = spotsOf(grid, header.radiusM, scan.stop, sampling, seed).filter(
    ({ thetaDeg, radiusM }) => heightOf(thetaDeg, radiusM) >= floorZ - HEIGHT_TOLERANCE_M,
  );
  if (spots.length === 0) throw new InputError('sampling leaves no sample');
  const [probe, reading] = [scan.probe, scan.reading].map((byNode) =>
    Int32Array.from(spots, ({ node }) => byNode[node]),
  );
  const column = (key: keyof Spot): Float64Array => Float64Array.from(spots, (spot) => spot[key]);
  return {
    ...header,
    thetaDeg: column('thetaDeg'),
    phiDeg: column('phiDeg'),
    ...(sampling.radiusJitter ? { radiiM: column('radiusM') } : {}),
    values: received(readAt(spots), { ...scan, probe, reading }),
  };
}
