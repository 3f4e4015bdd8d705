// Where a pattern comes from, by running its plane waves backwards. Only waves that reach the far field take part, so
// nothing finer than about half a wavelength can show, and noise is not amplified.
import { LIGHT_SPEED } from '../constants.ts';
import { type Box, sphereRadius, type Vector3 } from '../fields/box.ts';
import { distance } from '../fields/vectors.ts';
import type { ComplexMatrix } from '../kernels/matrix.ts';
import { powerDb } from '../units.ts';
import type { SphericalWaves } from '../waves/expansion.ts';
import { grownBox, indicesOf, latticeIn, placeOf, pointCount, type Side, sidesOf, stepOf } from './lattice.ts';
import {
  currentsFrom,
  type Directions,
  directionsOf,
  frequencyOf,
  planeWaves,
  powerAt,
  sumOfWaves,
} from './plane-waves.ts';

/** The work grows with the fourth power of the box's radius in wavelengths. This is 3 GHz for a car. */
export const MOST_PICTURED_WAVELENGTHS = 27;
/** Enough directions for the edge of a half space to be sharp. */
const LEAST_ORDER = 40;
/** A point source's own rings are lower than this. */
const WEAKEST_SPOT_DB = -8;
const MOST_SPOTS = 5;

export interface HotSpot {
  /** In metres from the centre of the range. */
  readonly position: Vector3;
  /** From the strongest. */
  readonly levelDb: number;
}

export interface RadiationPicture {
  readonly frequencyHz: number;
  /** The vehicle box, a little larger. */
  readonly hull: Box;
  /** On each side of the hull, a row for each cell: x, y and z of Z0·J, then of M, in V/m. */
  readonly sides: readonly (Side & { readonly currents: ComplexMatrix })[];
  /** Where the waves come to a focus within the hull, the strongest first. */
  readonly hotSpots: readonly HotSpot[];
  /** The width of a point source's focus at half its power: half a wavelength. */
  readonly resolutionM: number;
}

export const wavelengthsIn = (box: Box, frequencyHz: number): number => (sphereRadius(box) * frequencyHz) / LIGHT_SPEED;

function hotSpotsIn(box: Box, wavelengthM: number, directions: Directions, waves: ComplexMatrix): HotSpot[] {
  const lattice = latticeIn(grownBox(box, wavelengthM / 4), wavelengthM / 3.5);
  const field = sumOfWaves(directions, waves, lattice);
  const powers = Float64Array.from({ length: pointCount(lattice) }, (_, point) => powerAt(field, point));
  const floor = powers.reduce((most, power) => Math.max(most, power)) / 20;
  const strides = [lattice.counts[1] * lattice.counts[2], lattice.counts[2], 1];
  const isPeak = (point: number): boolean =>
    indicesOf(lattice, point).every(
      (index, axis) =>
        (index === 0 || powers[point - strides[axis]] <= powers[point]) &&
        (index === lattice.counts[axis] - 1 || powers[point + strides[axis]] <= powers[point]),
    );
  const peaks = [...powers.keys()]
    .filter((point) => powers[point] > floor && isPeak(point))
    .sort((a, b) => powers[b] - powers[a])
    .slice(0, 2 * MOST_SPOTS)
    .map((point) => {
      const centre = placeOf(lattice, indicesOf(lattice, point));
      const round = centre.flatMap((at, axis) => [at - stepOf(lattice, axis), at + stepOf(lattice, axis)]);
      const fine = { box: round as unknown as Box, counts: [9, 9, 9] as const };
      const near = sumOfWaves(directions, waves, fine);
      const best = Array.from({ length: near.rows }, (_, i) => i).reduce((a, b) =>
        powerAt(near, b) > powerAt(near, a) ? b : a,
      );
      return { position: placeOf(fine, indicesOf(fine, best)), power: powerAt(near, best) };
    })
    .sort((a, b) => b.power - a.power);
  return peaks
    .filter(({ position }, i) =>
      peaks.slice(0, i).every((other) => distance(other.position, position) > wavelengthM / 2),
    )
    .map(({ position, power }) => ({ position, levelDb: powerDb(power / peaks[0].power) }))
    .filter(({ levelDb }) => levelDb > WEAKEST_SPOT_DB)
    .slice(0, MOST_SPOTS);
}

/** The equivalent currents on the vehicle's box, and the hot spots within it, from its waves in free space. */
export function radiationPicture(waves: SphericalWaves, vehicleBox: Box): RadiationPicture {
  const frequencyHz = frequencyOf(waves);
  const wavelengthM = LIGHT_SPEED / frequencyHz;
  const sizeM = Math.max(...[0, 2, 4].map((i) => vehicleBox[i + 1] - vehicleBox[i]), wavelengthM / 2);
  const hull = grownBox(vehicleBox, Math.min(wavelengthM / 16, sizeM / 50));
  const directions = directionsOf(waves, hull, LEAST_ORDER);
  const plane = planeWaves(directions, directions.pattern);
  const sides = sidesOf(hull, Math.min(wavelengthM / 4, sizeM / 48)).map((side) => {
    // Weyl: beyond a plane, E is −jk/2π times the sum of the waves that leave through it.
    const leaving = (direction: Vector3): number => {
      const out = side.sign * direction[side.axis];
      return out > 1e-9 ? -2 : out > -1e-9 ? -1 : 0;
    };
    return { ...side, currents: currentsFrom(sumOfWaves(directions, plane, side, leaving), side) };
  });
  const hotSpots = hotSpotsIn(hull, wavelengthM, directions, plane);
  return { frequencyHz, hull, sides, hotSpots, resolutionM: wavelengthM / 2 };
}
