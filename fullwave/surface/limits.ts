import { InputError } from '../../core/errors.ts';
import { formatFrequency, rounded } from '../../core/units.ts';
import { usableBytes } from '../wires/memory.ts';
import { TILE } from './basis.ts';

/** Half of a symmetric matrix in single precision, in whole tiles. */
export function matrixBytes(unknowns: number): number {
  const side = TILE * Math.ceil(unknowns / TILE);
  return 4 * side * (side + TILE);
}

/** The most unknowns that fit. A fifth of the room is left for right-hand sides and fields. */
export function mostUnknowns(availableBytes: number = usableBytes()): number {
  return TILE * Math.floor(Math.sqrt((0.8 * availableBytes) / 4) / TILE - 0.5);
}

/** Refuses a mesh whose matrix would not fit. Its unknowns, one and a half a triangle, grow as the frequency squared. */
export function checkUnknowns(name: string, unknowns: number, frequencyHz: number, availableBytes?: number): void {
  const most = mostUnknowns(availableBytes);
  if (unknowns <= most) return;
  const gigabytes = (count: number): string => `${rounded(matrixBytes(count) / 1e9, 3)} GB`;
  const highest = frequencyHz * Math.sqrt(most / unknowns);
  const digit = 10 ** (Math.floor(Math.log10(highest)) - 1);
  throw new InputError(
    `${name} would not fit in memory at ${formatFrequency(frequencyHz)}: its ${Math.round(unknowns)} unknowns take ${gigabytes(unknowns)}, and there is room for ${most} (${gigabytes(most)}). With as many edges to a wavelength, the highest frequency that fits is ${formatFrequency(digit * Math.floor(highest / digit))}`,
  );
}
