export interface CampaignProgress {
  readonly total: number;
  /** With those that were found stored and those that failed. */
  readonly done: number;
  readonly reused: number;
  readonly failed: number;
  /** Absent until a case has been computed. */
  readonly secondsLeft?: number;
}

/** Enough to even out cheap and dear cases, and few enough to notice workers that join or leave. */
const REMEMBERED = 200;

/** Tells the time left from the pace of the latest cases. */
export class Pace {
  readonly #timesMs: number[];
  #warm = false;

  constructor(startMs: number) {
    this.#timesMs = [startMs];
  }

  /** Notes that a case ended at `nowMs`, and gives the seconds that `left` more will take. */
  secondsLeft(nowMs: number, left: number): number {
    this.#timesMs.push(nowMs);
    // The wait for the first case holds the start of the threads or the workers, which does not come again. But the
    // first cases of many threads end together, so it is left out only once the later ones span a fair time.
    const [startMs, firstMs] = this.#timesMs;
    const warmedUp = !this.#warm && this.#timesMs.length > 4 && nowMs - firstMs > (firstMs - startMs) / 4;
    this.#warm ||= warmedUp;
    if (warmedUp || this.#timesMs.length > REMEMBERED) this.#timesMs.shift();
    return (left * (nowMs - this.#timesMs[0])) / (this.#timesMs.length - 1) / 1000;
  }
}
