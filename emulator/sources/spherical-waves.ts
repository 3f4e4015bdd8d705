import { wavenumber } from '../../core/constants.ts';
import { InputError } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { formatFrequency } from '../../core/units.ts';
import type { SphericalWaves } from '../../core/waves/expansion.ts';
import { type Amplitude, frameOf, ORIGIN, shift, toComplex } from '../vector.ts';
import type { SourceKind } from './kind.ts';

/** A simulated or measured antenna or vehicle, as spherical waves about its own origin. */
export interface WavesSource {
  readonly type: 'spherical-waves';
  readonly waves: SphericalWaves;
  /** Where its origin goes. Default: the centre of the range. */
  readonly position?: Vector3;
  /** Degrees about x, then y, then z, about its own origin. */
  readonly rotation?: Vector3;
  /** Default 1. */
  readonly weight?: Amplitude;
}

/** Refuses data that were made for another frequency. Some formats keep five digits of it. */
export function checkFrequency(what: string, frequencyHz: number | undefined, k: number): void {
  if (frequencyHz === undefined || Math.abs(wavenumber(frequencyHz) / k - 1) <= 1e-4) return;
  throw new InputError(`${what} are for ${formatFrequency(frequencyHz)}, not ${formatFrequency(k / wavenumber(1))}`);
}

export const sphericalWaves: SourceKind<WavesSource> = {
  emitters({ waves, position = ORIGIN, rotation, weight = 1 }, k) {
    checkFrequency('the waves', waves.frequencyHz, k);
    return [{ kind: 'multipole', position, frame: frameOf(rotation), waves, weight: toComplex(weight) }];
  },
  // Waves do not show the shape of what made them.
  outline: ({ position = ORIGIN }) => [position],
  placed: (source, scale, offset) => ({
    ...source,
    position: shift(offset, source.position ?? ORIGIN, scale),
    waves: { ...source.waves, frequencyHz: source.waves.frequencyHz && source.waves.frequencyHz / scale },
  }),
};
