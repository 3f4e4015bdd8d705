import type { Address } from '../kernels/arena.ts';
import { type HarmonicsArena, SAMPLE_BYTES } from '../kernels/harmonics.ts';

/** A field's Fourier series in φ, in an arena: a line for each m from −maxM to maxM, a sample for each θ in a line. */
export interface Spectrum {
  readonly address: Address;
  readonly maxM: number;
  /** The distance between lines. */
  readonly lineBytes: number;
}

export function reserveSpectrum(arena: HarmonicsArena, rows: number, maxM: number): Spectrum {
  const lineBytes = SAMPLE_BYTES * rows;
  return { address: arena.reserveBytes(lineBytes * (2 * maxM + 1)), maxM, lineBytes };
}

export function lineOf({ address, maxM, lineBytes }: Spectrum, m: number): Address {
  return address + (m + maxM) * lineBytes;
}

/** Its numbers, good until the arena next reserves. */
export function viewSpectrum(arena: HarmonicsArena, { address, maxM, lineBytes }: Spectrum): Float64Array {
  return arena.view(address, lineBytes * (2 * maxM + 1));
}

/** Copies one in from its numbers, [m + maxM][row][4]. */
export function putSpectrum(arena: HarmonicsArena, numbers: Float64Array, rows: number, maxM: number): Spectrum {
  if (numbers.length !== 4 * rows * (2 * maxM + 1)) {
    throw new RangeError(`${numbers.length} numbers are no spectrum of ${rows} rows up to m = ${maxM}`);
  }
  return { address: arena.copyIn(numbers), maxM, lineBytes: SAMPLE_BYTES * rows };
}
