/** Plans by geometry, bounded in bytes. The least recently used go first; the newest stays whatever its size. */
export class PlanCache<T> {
  readonly #maxBytes: number;
  /** A Map keeps the order of insertion, so the first entry is the stalest. */
  readonly #entries = new Map<string, { readonly plan: T; readonly bytes: number }>();
  #bytes = 0;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  /** What the plans now held take together. */
  get bytes(): number {
    return this.#bytes;
  }

  get(key: string, build: () => T, bytesOf: (plan: T) => number): T {
    let entry = this.#entries.get(key);
    if (entry) {
      this.#entries.delete(key);
    } else {
      const plan = build();
      entry = { plan, bytes: bytesOf(plan) };
      this.#bytes += entry.bytes;
    }
    for (const [stalest, { bytes }] of this.#entries) {
      if (this.#bytes <= this.#maxBytes) break;
      this.#entries.delete(stalest);
      this.#bytes -= bytes;
    }
    this.#entries.set(key, entry);
    return entry.plan;
  }
}
