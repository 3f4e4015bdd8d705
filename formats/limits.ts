import { InputError } from '../core/errors.ts';

/** What a file may hold. Each is far above real use, and is checked before the memory for it is taken. */
export const FILE_LIMITS = {
  /** A field file, on disk and again once it is unpacked. */
  fileBytes: 2 ** 31,
  /** Unpacked over packed size, for a field file that unpacks to more than `ratioFreeBytes`. Real ones stay below 20. */
  packingRatio: 200,
  ratioFreeBytes: 2 ** 25,
  /** A file that is read whole, such as results or a NEC deck. */
  textBytes: 2 ** 27,
  /** A scenario or campaign. */
  documentBytes: 2 ** 23,
  lineBytes: 2 ** 20,
  /** Directions in a file, over all its frequencies. */
  samples: 30_000_000,
  /** Different values of θ, or of φ, in one block. */
  angles: 2_000_000,
  /** Frequencies or other blocks in a file. */
  blocks: 20_000,
  /** Antennas in a file, and the characters in the name of one. */
  ports: 256,
  portName: 80,
  /** The size of a number; beyond it, sums of squares could overflow. */
  magnitude: 1e100,
  documentNesting: 64,
  /** Plain values in one list. */
  documentList: 50_000,
  /** Values that the aliases of a YAML document may add to it. */
  documentAliasValues: 200_000,
} as const;

function formatBytes(bytes: number): string {
  return bytes >= 2 ** 30 ? `${+(bytes / 2 ** 30).toFixed(2)} GiB` : `${+(bytes / 2 ** 20).toFixed(2)} MiB`;
}

export function tooLarge(path: string, limitBytes: number, what: 'the file' | 'unpacked, the file'): InputError {
  return new InputError(`${path}: ${what} is larger than the limit of ${formatBytes(limitBytes)}`);
}
