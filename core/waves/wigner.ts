/**
 * Wigner's d(n, m, μ; θ) of one m and μ at many θ, for n rising from max(|m|, |μ|). A wave of order (n, m), seen from
 * axes turned by θ about y, has d(n, m, μ) of each wave (n, μ), if both carry the factor `phaseOf`.
 */
export class WignerD {
  /** At each θ, for the present n. */
  values: Float64Array;
  n = 0;
  #below: Float64Array;
  #m = 0;
  #mu = 0;
  readonly #cosines: Float64Array;
  readonly #logHalves: readonly [Float64Array, Float64Array];
  readonly #logFactorials = [0];

  /** Each θ lies from 0 to π. */
  constructor(thetaRad: ArrayLike<number>) {
    const angles = Float64Array.from(thetaRad);
    const logHalf = (part: (x: number) => number): Float64Array =>
      angles.map((theta) => Math.log(Math.max(1e-300, part(theta / 2))));
    this.#cosines = angles.map(Math.cos);
    this.#logHalves = [logHalf(Math.sin), logHalf(Math.cos)];
    this.values = new Float64Array(angles.length);
    this.#below = new Float64Array(angles.length);
  }

  /** Goes to the lowest n of this m and μ that is 1 or more. */
  start(m: number, mu: number): void {
    const [sines, cosines] = [Math.abs(m - mu), Math.abs(m + mu)];
    const logs = this.#logFactorials;
    while (logs.length <= sines + cosines) logs.push(logs[logs.length - 1] + Math.log(logs.length));
    const logSize = (logs[sines + cosines] - logs[sines] - logs[cosines]) / 2;
    const sign = m > mu && sines & 1 ? -1 : 1;
    const [logSin, logCos] = this.#logHalves;
    for (let i = 0; i < this.values.length; i++) {
      const log = logSize + sines * logSin[i] + cosines * logCos[i];
      this.values[i] = log < -600 ? 0 : sign * Math.exp(log);
      this.#below[i] = 0;
    }
    this.#m = m;
    this.#mu = mu;
    this.n = (sines + cosines) / 2;
    if (this.n === 0) this.step();
  }

  step(): void {
    const { n, values } = this;
    const [m, mu, below, cosines] = [this.#m, this.#mu, this.#below, this.#cosines];
    const above = Math.sqrt(((n + 1) ** 2 - m * m) * ((n + 1) ** 2 - mu * mu));
    const slope = ((2 * n + 1) * (n + 1)) / above;
    const shift = n && (m * mu) / (n * (n + 1));
    const back = n && ((n + 1) * Math.sqrt((n * n - m * m) * (n * n - mu * mu))) / (n * above);
    for (let i = 0; i < values.length; i++) below[i] = slope * (cosines[i] - shift) * values[i] - back * below[i];
    this.values = below;
    this.#below = values;
    this.n++;
  }
}

/** Condon and Shortley's factor, which the waves of expansion.ts lack. */
export const phaseOf = (m: number): number => (m > 0 && m & 1 ? -1 : 1);
