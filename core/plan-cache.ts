interface Entry<T> {
  readonly plan: T;
  bytes: number;
  /** Whether it has been asked for since `dropIdle` last ran. */
  used: boolean;
}

/** Every cache of this thread. Each belongs to a module, so none is ever removed. */
const caches: PlanCache<unknown>[] = [];

/** Plans by geometry, bounded in bytes. The least recently used go first; the newest stays whatever its size. */
export class PlanCache<T> {
  readonly #maxBytes: number;
  readonly #spareFrom: number;
  /** A Map keeps the order of insertion, so the first entry is the stalest. */
  readonly #entries = new Map<string, Entry<T>>();
  #bytes = 0;

  /** The latest plan of over `spareFrom` bytes is not counted, so that small ones never push it out. */
  constructor(maxBytes: number, spareFrom: number = Number.POSITIVE_INFINITY) {
    this.#maxBytes = maxBytes;
    this.#spareFrom = spareFrom;
    caches.push(this);
  }

  /** What the plans now held take together. */
  get bytes(): number {
    return this.#bytes;
  }

  /** `bytesOf` is asked each time, so a plan may grow. */
  get(key: string, build: () => T, bytesOf: (plan: T) => number): T {
    let entry = this.#entries.get(key);
    if (entry) {
      this.#entries.delete(key);
      entry.used = true;
    } else {
      entry = { plan: build(), bytes: 0, used: true };
    }
    const size = bytesOf(entry.plan);
    this.#bytes += size - entry.bytes;
    entry.bytes = size;
    this.#entries.set(key, entry);
    if (this.#bytes > this.#maxBytes) this.#makeRoom(entry);
    return entry.plan;
  }

  #makeRoom(newest: Entry<T>): void {
    const spared = [...this.#entries.values()].findLast(({ bytes }) => bytes > this.#spareFrom);
    for (const [key, stalest] of this.#entries) {
      if (stalest === newest || this.#bytes - (spared?.bytes ?? 0) <= this.#maxBytes) break;
      if (stalest === spared) continue;
      this.#entries.delete(key);
      this.#bytes -= stalest.bytes;
    }
  }

  /** Drops the plans that have not been asked for since the previous call. */
  dropIdle(): void {
    for (const [key, entry] of this.#entries) {
      if (!entry.used) {
        this.#entries.delete(key);
        this.#bytes -= entry.bytes;
      }
      entry.used = false;
    }
  }
}

/** Makes every cache of this thread drop the plans not asked for since the previous call. Two calls empty them. */
export function dropIdlePlans(): void {
  for (const cache of caches) cache.dropIdle();
}

/** What all the plans of this thread take together. */
export function planBytes(): number {
  return caches.reduce((sum, cache) => sum + cache.bytes, 0);
}

/** The typed arrays in some plain data, however deep. */
export function arraysIn(data: unknown): ArrayBufferView[] {
  if (ArrayBuffer.isView(data)) return [data];
  return data && typeof data === 'object' ? Object.values(data).flatMap(arraysIn) : [];
}
