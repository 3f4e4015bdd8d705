// The factored matrices that were used last stay for a while, for the next port or ground of the same body.
import { usableBytes } from '../wires/memory.ts';
import { matrixBytes } from './limits.ts';

/** Each row of tiles, in memory that threads share. */
export type Factor = readonly Float32Array[];

/** Older ones go when all together would take more than this, or than a third of the memory. */
const KEPT_BYTES = 2e9;
const KEPT_MS = 60_000;

const kept = new Map<string, { readonly factor: Factor; readonly bytes: number }>();
let timer: NodeJS.Timeout | undefined;

export async function keptFactor(key: string, unknowns: number, make: () => Promise<Factor>): Promise<Factor> {
  clearTimeout(timer);
  const bytes = matrixBytes(unknowns);
  const known = kept.get(key)?.factor;
  kept.delete(key);
  let total = [...kept.values()].reduce((sum, other) => sum + other.bytes, bytes);
  for (const [oldest, other] of kept) {
    if (total <= Math.min(KEPT_BYTES, usableBytes() / 3)) break;
    kept.delete(oldest);
    total -= other.bytes;
  }
  try {
    const factor = known ?? (await make());
    kept.set(key, { factor, bytes });
    return factor;
  } finally {
    clearTimeout(timer);
    timer = setTimeout(() => kept.clear(), KEPT_MS).unref();
  }
}
