/**
 * J_m(x) of many complex arguments at once, for m falling from a top order. It holds three orders at a time, and the
 * recurrence is stable downwards, so a plan of hundreds of orders needs no table of them all.
 */
export class FallingBessel {
  /** Real and imaginary parts, in turn, of J_(m−1), J_m and J_(m+1) of each argument. */
  below: Float64Array;
  at: Float64Array;
  above: Float64Array;
  #m: number;
  /** 2/x. */
  readonly #inverse: Float64Array;
  /** An argument's functions are zero above this order, where they are negligible. */
  readonly #start: Int32Array;
  /** J at that order and at the one above it. */
  readonly #seeds: Float64Array;

  /** `x` holds real and imaginary parts in turn. */
  constructor(x: Float64Array, topM: number) {
    const count = x.length / 2;
    [this.below, this.at, this.above, this.#inverse] = [0, 1, 2, 3].map(() => new Float64Array(2 * count));
    this.#start = new Int32Array(count);
    this.#seeds = new Float64Array(4 * count);
    this.#m = topM + 3;
    for (let i = 0; i < count; i++) this.#seed(i, Math.max(1e-9, x[2 * i]), x[2 * i + 1], topM + 1);
  }

  /** Miller's algorithm, normalised by J_0 + 2·Σ J_2k = 1. */
  #seed(i: number, xRe: number, xIm: number, topM: number): void {
    const size = Math.hypot(xRe, xIm);
    const stepRe = (2 * xRe) / size / size;
    const stepIm = (-2 * xIm) / size / size;
    const negligible = Math.ceil(size + 12 * Math.cbrt(size)) + 4;
    const start = Math.min(topM, negligible);
    let [re, im, aboveRe, aboveIm, sumRe, sumIm] = [1e-80, 0, 0, 0, 0, 0];
    const seeds = this.#seeds;
    for (let m = negligible + 2; m >= 0; m--) {
      if (m === start) {
        seeds[4 * i] = re;
        seeds[4 * i + 1] = im;
        seeds[4 * i + 2] = aboveRe;
        seeds[4 * i + 3] = aboveIm;
      }
      if (m % 2 === 0) {
        sumRe += m ? 2 * re : re;
        sumIm += m ? 2 * im : im;
      }
      const belowRe = m * (stepRe * re - stepIm * im) - aboveRe;
      const belowIm = m * (stepRe * im + stepIm * re) - aboveIm;
      aboveRe = re;
      aboveIm = im;
      re = belowRe;
      im = belowIm;
    }
    const power = sumRe * sumRe + sumIm * sumIm;
    for (let at = 4 * i; at < 4 * i + 4; at += 2) {
      const seedRe = seeds[at];
      seeds[at] = (seedRe * sumRe + seeds[at + 1] * sumIm) / power;
      seeds[at + 1] = (seeds[at + 1] * sumRe - seedRe * sumIm) / power;
    }
    this.#inverse[2 * i] = stepRe;
    this.#inverse[2 * i + 1] = stepIm;
    this.#start[i] = start;
  }

  /** Moves down to order m ≥ 0. */
  fallTo(m: number): void {
    const [inverse, start, seeds] = [this.#inverse, this.#start, this.#seeds];
    while (this.#m > m) {
      const order = --this.#m;
      const [below, at, above] = [this.above, this.below, this.at];
      [this.below, this.at, this.above] = [below, at, above];
      for (let i = 0, re = 0, im = 1; i < start.length; i++, re += 2, im += 2) {
        if (start[i] === order) {
          at[re] = seeds[4 * i];
          at[im] = seeds[4 * i + 1];
          above[re] = seeds[4 * i + 2];
          above[im] = seeds[4 * i + 3];
        }
        below[re] = order * (inverse[re] * at[re] - inverse[im] * at[im]) - above[re];
        below[im] = order * (inverse[re] * at[im] + inverse[im] * at[re]) - above[im];
      }
    }
  }
}
