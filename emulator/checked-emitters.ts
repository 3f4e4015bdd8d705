import { wavenumber } from '../core/constants.ts';
import { InputError, within } from '../core/errors.ts';
import type { Vector3 } from '../core/fields/box.ts';
import { peakLength } from '../core/fields/field.ts';
import type { Pose } from '../core/fields/pose.ts';
import { rounded } from '../core/units.ts';
import { type Emitter, isDipole } from './emitters.ts';
import { posedEmitter, posedPoint } from './pose.ts';
import { type Source, sourceEmitters, sourceOutline } from './sources/source.ts';
import { equivalentDipoles } from './waves/equivalent-dipoles.ts';
import { apparentRadius, convergentPart, radiatingPart } from './waves/spectrum.ts';

/** Heights this close are the same height. */
export const HEIGHT_TOLERANCE_M = 1e-9;

/** What the sources must keep within. */
export interface Bounds {
  readonly radiusM?: number;
  readonly lowestZ?: number;
  /** Whether spherical waves must become dipoles above `lowestZ`. */
  readonly dipolesOnly?: boolean;
  /** How the vehicle that carries them stands. Default: centred and straight. */
  readonly pose?: Pose;
}

function checkPoint(point: Vector3, { radiusM, lowestZ }: Bounds): void {
  if (point.length !== 3 || !point.every(Number.isFinite))
    throw new InputError('a position takes three finite numbers');
  const distance = Math.hypot(...point);
  if (radiusM !== undefined && distance >= radiusM) {
    throw new InputError(
      `it lies outside the sphere of probes: it reaches ${rounded(distance)} m from the centre, and they are at ${rounded(radiusM)} m`,
    );
  }
  if (lowestZ !== undefined && point[2] < lowestZ - HEIGHT_TOLERANCE_M) {
    throw new InputError(
      `it lies under the ground: it reaches z = ${rounded(point[2])} m, and the wheels are at ${rounded(lowestZ)} m`,
    );
  }
}

function checkEmitter(emitter: Emitter, k: number, { radiusM, lowestZ, dipolesOnly }: Bounds): Emitter[] {
  const amplitudes = isDipole(emitter) ? emitter.moment : [emitter.weight];
  if (!amplitudes.every(({ re, im }) => Math.hypot(re, im) < 1e100)) {
    throw new InputError('its moment, current or weight is not a finite number of a sensible size');
  }
  if (isDipole(emitter)) return [emitter];
  if (radiusM === undefined) return [{ ...emitter, waves: radiatingPart(emitter.waves) }];
  const [room, size] = [radiusM - Math.hypot(...emitter.position), apparentRadius(emitter.waves, k)];
  if (size >= room) {
    throw new InputError(
      `its waves hold only from about ${rounded(size, 3)} m of their origin outwards, and the sphere of probes comes within ${rounded(room, 3)} m of it`,
    );
  }
  const carried = { ...emitter, waves: convergentPart(emitter.waves, k, room) };
  return dipolesOnly ? equivalentDipoles(carried, k, lowestZ ?? -radiusM, room) : [carried];
}

/** What the sources radiate with. A source that is senseless or out of bounds is refused by its index. */
export function checkedEmitters(sources: readonly Source[], frequencyHz: number, bounds: Bounds): Emitter[] {
  if (!(frequencyHz > 0 && Number.isFinite(frequencyHz))) {
    throw new InputError(`frequencyHz must be more than 0 and finite, not ${frequencyHz}`);
  }
  if (sources.length === 0) throw new InputError('sources is empty: nothing radiates');
  const [k, { pose }] = [wavenumber(frequencyHz), bounds];
  return sources.flatMap((source, i) =>
    within(`sources[${i}]`, () => {
      for (const point of sourceOutline(source)) checkPoint(pose ? posedPoint(point, pose) : point, bounds);
      return sourceEmitters(source, k).flatMap((emitter) =>
        checkEmitter(pose ? posedEmitter(emitter, pose) : emitter, k, bounds),
      );
    }),
  );
}

/** The height of a floor or ground, which the caller must have given. */
export function requireWheelsZ(wheelsZ: number | undefined, what: string): number {
  if (wheelsZ !== undefined && Number.isFinite(wheelsZ)) return wheelsZ;
  throw new InputError(`a ${what} needs wheelsZ, the height at which it lies`);
}

/** Refuses a field that overflowed. */
export function checkFinite(values: Float64Array): Float64Array {
  if (Number.isFinite(peakLength(values))) return values;
  throw new InputError('the field is not finite: a source touches a probe, or a frequency or size is out of all scale');
}
