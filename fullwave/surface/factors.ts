// The factored matrices that were used last stay for a while, for the next port or ground of the same body.
import { usableBytes } from '../wires/memory.ts';
import { matrixBytes } from './limits.ts';

/** Each row of tiles, in memory that threads share. */
export type Factor = readonly Float32Array[];

interface Kept {
  readonly factor: Factor;
  readonly bytes: number;
  users: number;
}

/** Older ones go when all together would take more than this, or than a third of the memory. */
const KEPT_BYTES = 1.5e9;
const KEPT_MS = 300_000;

const kept = new Map<string, Kept>();
let timer: NodeJS.Timeout | undefined;

/** Gives the rows of the largest that went. Memory that is only dropped is freed too late for the next matrix. */
function makeRoom(bytes: number): Factor {
  let total = [...kept.values()].reduce((sum, other) => sum + other.bytes, bytes);
  let spare: Factor = [];
  for (const [key, other] of kept) {
    if (total <= Math.min(KEPT_BYTES, usableBytes() / 3)) break;
    kept.delete(key);
    total -= other.bytes;
    if (other.users === 0 && other.factor.length > spare.length) spare = other.factor;
  }
  return spare;
}

/** Runs a job on the factor of a key. If there is none, `make` is given rows that it may overwrite. */
export async function withFactor<T>(
  key: string,
  unknowns: number,
  make: (spare: Factor) => Promise<Factor>,
  job: (factor: Factor) => Promise<T>,
): Promise<T> {
  const bytes = matrixBytes(unknowns);
  const entry = kept.get(key) ?? { factor: await make(makeRoom(bytes)), bytes, users: 0 };
  kept.delete(key);
  kept.set(key, entry);
  entry.users++;
  try {
    return await job(entry.factor);
  } finally {
    entry.users--;
    clearTimeout(timer);
    // The next ground of a large body comes only after a long fit.
    timer = setTimeout(() => kept.clear(), KEPT_MS * Math.max(1, bytes / 2e8)).unref();
  }
}
