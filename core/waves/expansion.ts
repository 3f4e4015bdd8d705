/**
 * A radiated field as outgoing vector spherical waves about the origin. The far field, in volts, is
 *
 *     F(θ,φ) = Σ exp(jmφ)·[ te(n,m)·(j·a θ̂ − b φ̂) + tm(n,m)·(b θ̂ + j·a φ̂) ]
 *     a = c·m·P(n,|m|)/sinθ     b = c·dP(n,|m|)/dθ     c = 1/√(2π·n(n+1))
 *
 * with P the associated Legendre function of cosθ, ∫P² d(cosθ) = 1, without the factor (−1)^m. The waves are
 * orthonormal: ∫|F|² dΩ = Σ |te|² + |tm|². At radius r, with x = kr and h = j_n − j·y_n, the tangential E is the same
 * sum with te times x·h/(r·j^(n+1)) and tm times (x·h)′/(r·j^n); both factors tend to exp(−jx)/r.
 */
export interface SphericalWaves {
  /** Absent when the file that they came from does not say. */
  readonly frequencyHz?: number;
  /** The highest n. */
  readonly order: number;
  /** Real and imaginary parts, from `modeIndex(n, m)`. */
  readonly te: Float64Array;
  readonly tm: Float64Array;
}

/** Where the real part of mode (n, m) stands, for n ≥ 1 and |m| ≤ n. The imaginary part follows it. */
export function modeIndex(n: number, m: number): number {
  return 2 * (n * (n + 1) + m - 1);
}

export function zeroWaves(order: number, frequencyHz?: number): SphericalWaves {
  const length = 2 * order * (order + 2);
  return { frequencyHz, order, te: new Float64Array(length), tm: new Float64Array(length) };
}

/** Σ |te|² + |tm|² over m, in V², at index n. */
export function powerByOrder({ order, te, tm }: SphericalWaves): number[] {
  const power = new Array<number>(order + 1).fill(0);
  for (let n = 1; n <= order; n++) {
    for (let at = modeIndex(n, -n); at < modeIndex(n, n) + 2; at++) power[n] += te[at] ** 2 + tm[at] ** 2;
  }
  return power;
}
