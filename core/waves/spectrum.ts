import { type Address, SAMPLE_BYTES, type Workspace } from './workspace.ts';

/** A field's Fourier series in φ, in a workspace: a line for each m from −maxM to maxM, a sample for each θ in a line. */
export interface Spectrum {
  readonly address: Address;
  readonly maxM: number;
  /** The distance between lines. */
  readonly lineBytes: number;
}

export function reserveSpectrum(space: Workspace, rows: number, maxM: number): Spectrum {
  const lineBytes = SAMPLE_BYTES * rows;
  return { address: space.reserve(lineBytes * (2 * maxM + 1)), maxM, lineBytes };
}

export function lineOf({ address, maxM, lineBytes }: Spectrum, m: number): Address {
  return address + (m + maxM) * lineBytes;
}

/** Its numbers, good until the workspace next reserves. */
export function viewSpectrum(space: Workspace, { address, maxM, lineBytes }: Spectrum): Float64Array {
  return space.view(address, lineBytes * (2 * maxM + 1));
}

/** Copies one in from its numbers, [m + maxM][row][4]. */
export function putSpectrum(space: Workspace, numbers: Float64Array, rows: number, maxM: number): Spectrum {
  if (numbers.length !== 4 * rows * (2 * maxM + 1)) {
    throw new RangeError(`${numbers.length} numbers are no spectrum of ${rows} rows up to m = ${maxM}`);
  }
  return { address: space.put(numbers), maxM, lineBytes: SAMPLE_BYTES * rows };
}
