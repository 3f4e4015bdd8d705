import { totalmem } from 'node:os';
import { InputError } from '../../core/errors.ts';
import { rounded } from '../../core/units.ts';

/** The solver holds one full matrix of complex doubles. */
const BYTES_AN_ENTRY = 16;
/** That matrix lies in WebAssembly's memory of 4 GB. */
const MOST_SEGMENTS = 16_000;

/** Three quarters of the machine's memory, or of its container's. */
export function usableBytes(): number {
  return 0.75 * Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** Refuses a model whose matrix would not fit. */
export function checkMemory(name: string, segments: number, availableBytes: number = usableBytes()): void {
  const most = Math.min(MOST_SEGMENTS, Math.floor(Math.sqrt(availableBytes / BYTES_AN_ENTRY)));
  if (segments <= most) return;
  const gigabytes = (count: number): string => `${rounded((BYTES_AN_ENTRY * count ** 2) / 1e9, 3)} GB`;
  throw new InputError(
    `${name} would not fit in memory: its ${segments} segments take ${gigabytes(segments)}, and there is room for ${most} (${gigabytes(most)}). Use a coarser grid or a lower frequency`,
  );
}
