// What the probes read of a body's currents, and of loose dipoles on it and round it.

import { LIGHT_SPEED, wavenumber } from '../../core/constants.ts';
import type { Box, Vector3 } from '../../core/fields/box.ts';
import type { NearField } from '../../core/fields/field.ts';
import type { Pose } from '../../core/fields/pose.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import type { ComplexMatrix } from '../../core/kernels/matrix.ts';
import { type SolvedBody, voltagesFrom } from './body.ts';
import { product } from './columns.ts';
import {
  bothPaths,
  directPath,
  type Element,
  interaction,
  type Path,
  type Points,
  pointAt,
  pointsOf,
} from './elements.ts';
import { lattice, thinned } from './locate.ts';
import { rangeOf } from './prior.ts';
import { directionsFor, MOST_DIRECTIONS, pickReadings } from './readings.ts';
import { reflectedPath } from './reflected-path.ts';

export interface Measured {
  /** As an ideal probe reads it. */
  readonly near: NearField;
  /** How the vehicle stood, where `near` is in the range's axes and not in its own. */
  readonly pose?: Pose;
  readonly floor?: Ground;
  readonly wheelsZ: number;
  /** Holds every antenna, and counts from the ground. */
  readonly box: Box;
  /** The power of the noise as a share of that of the signal. */
  readonly noise: number;
  /** Where the user says that the antenna stands, counted from the ground. */
  readonly antenna?: Vector3;
  /** Awaited between the steps of the fit. It throws to end it. */
  pause(): Promise<void>;
}

export interface Scene {
  readonly wavelengthM: number;
  /** The vehicle's length. */
  readonly sizeM: number;
  /** Of a neighbourhood: under half a wavelength, and a small part of the vehicle. */
  readonly radiusM: number;
  readonly probes: readonly Element[];
  /** Through the air, and by way of any floor. */
  readonly path: Path;
  /** Takes the probes' readings to the fewer that the vehicle can radiate. `field` and `seen` are in those. */
  reduced(readings: ComplexMatrix): ComplexMatrix;
  readonly field: ComplexMatrix;
  /** Of the loose dipoles, with the variance that each starts with and three columns of `seen`. */
  readonly sites: Points;
  readonly start: Float64Array;
  readonly seen: ComplexMatrix;
  /** What each probe reads of each of the body's unknowns. */
  readonly seenOfBody: ComplexMatrix;
}

/** In wavelengths: under a half, so that the dipoles can stand for any source among them. */
const [BODY_STEP, LATTICE_STEP] = [0.3, 0.45];
/** Fields that the loose dipoles give this much more weakly than the strongest reading are left out of the fit. */
const DEPTH = 1e-4;
const MOST_LATTICE_POINTS = 1000;
/** The variance that a dipole in the air starts with, against 1 for one on the body. */
const FREE_VARIANCE = 0.2;

export async function sceneOf({ near, pose, wheelsZ, box, floor, pause }: Measured, body: SolvedBody): Promise<Scene> {
  const wavelengthM = LIGHT_SPEED / near.frequencyHz;
  const sizeM = Math.max(box[1] - box[0], box[3] - box[2], box[5] - box[4]);
  const gapM = Math.min(BODY_STEP * wavelengthM, sizeM / 16);
  const onBody = thinned(
    Array.from(body.cells, (_, i) => pointAt(body.points, i)),
    gapM,
  );
  const free = lattice(box, Math.min(LATTICE_STEP * wavelengthM, sizeM / 11), MOST_LATTICE_POINTS);
  const sites = pointsOf(thinned([...onBody, ...free], 0.7 * gapM));
  const directions = directionsFor(box, wavelengthM);
  const { probes, field } = pickReadings(near, wheelsZ, directions, pose);
  const direct = directPath(wavenumber(near.frequencyHz));
  const anywhere = pointsOf([...probes.map(({ centre }) => centre), ...free]);
  const path = floor ? bothPaths(direct, reflectedPath(floor, near.frequencyHz, anywhere, pointsOf(free))) : direct;
  const whole = interaction(probes, sites, path);
  await pause();
  // A large vehicle radiates about as many fields as there are readings.
  const range = directions < MOST_DIRECTIONS ? rangeOf(whole, DEPTH) : undefined;
  const reduced = (readings: ComplexMatrix): ComplexMatrix => (range ? product(range, readings) : readings);
  await pause();
  const seen = reduced(whole);
  await pause();
  return {
    wavelengthM,
    sizeM,
    radiusM: Math.min(0.4 * wavelengthM, sizeM / 9),
    probes,
    path,
    reduced,
    field: reduced(field),
    sites,
    start: new Float64Array(sites.length / 3).fill(1).fill(FREE_VARIANCE, onBody.length),
    seen,
    seenOfBody: voltagesFrom(body, probes, path, 'sources'),
  };
}
