// What a probe on the z axis, facing the centre, reads of each spherical wave. Near the probe a wave of far field F is
// the sum of plane waves F·T/4π, with T = Σ (2l + 1)·u(l)·P(l; cosθ) and u the TE factors of waves/radial.ts. By
// reciprocity the probe reads each plane wave with its own pattern, so the response is the integral of the product.
import type { ProbePattern } from '../fields/probe.ts';
import { modeIndex, type SphericalWaves } from '../waves/expansion.ts';
import { radialFactors } from '../waves/radial.ts';
import { angularAt, gaussNodes, weightedLegendre } from '../waves/zonal.ts';
import { portWaves } from './pattern.ts';

/** For one azimuthal order μ about the probe's axis. */
export interface PortResponse {
  readonly mu: number;
  /** From 8·n: the complex response of the θ port to the TE and to the TM wave (n, μ), then that of the φ port. */
  readonly factors: Float64Array;
}

/** Azimuthal orders with less than this share of a port's power are left out. */
const NEGLIGIBLE = 1e-9;

function shareOf({ order, te, tm }: SphericalWaves, mu: number): number {
  let [own, all] = [0, 0];
  for (let n = 1; n <= order; n++) {
    for (let m = -n, at = modeIndex(n, m); m <= n; m++, at += 2) {
      const power = te[at] ** 2 + te[at + 1] ** 2 + tm[at] ** 2 + tm[at + 1] ** 2;
      all += power;
      if (m === mu) own += power;
    }
  }
  return own / all;
}

/** Fθ and Fφ of the waves of one μ at each node. `a` is that of |μ|. */
function patternAt({ order, te, tm }: SphericalWaves, mu: number, a: Float64Array[], b: Float64Array[]): Float64Array {
  const values = new Float64Array(4 * a[0].length);
  for (let n = Math.max(1, Math.abs(mu)); n <= order; n++) {
    const at = modeIndex(n, mu);
    for (const [i, slope] of b[n].entries()) {
      const turn = Math.sign(mu) * a[n][i];
      values[4 * i] += slope * tm[at] - turn * te[at + 1];
      values[4 * i + 1] += slope * tm[at + 1] + turn * te[at];
      values[4 * i + 2] -= slope * te[at] + turn * tm[at + 1];
      values[4 * i + 3] += turn * tm[at] - slope * te[at + 1];
    }
  }
  return values;
}

export function portResponses(
  patterns: readonly ProbePattern[],
  k: number,
  radiusM: number,
  order: number,
): PortResponse[] {
  const ports = portWaves(patterns);
  const own = Math.max(ports[0].order, ports[1].order);
  const nodes = gaussNodes(order + own + 1);
  const { te: u } = radialFactors(order + own, k, radiusM);
  // Terms of T past n + the probe's order add nothing but their rounding, which is large.
  const sums: Float64Array[] = [];
  for (const [l, legendre] of weightedLegendre(nodes, order + own).entries()) {
    const below = sums[l - 1] ?? new Float64Array(2 * legendre.length);
    sums.push(below.map((part, at) => part + legendre[at >> 1] * u[2 * l + (at & 1)]));
  }
  const mus = Array.from({ length: 2 * own + 1 }, (_, i) => i - own).filter(
    (mu) => Math.abs(mu) <= order && ports.some((port) => shareOf(port, mu) > NEGLIGIBLE),
  );
  return mus.map((mu) => {
    const { a, b } = angularAt(nodes, Math.abs(mu), Math.max(order, own));
    const factors = new Float64Array(8 * (order + 1));
    for (const [port, waves] of ports.entries()) {
      // Seen from the centre the probe is turned over: its pattern there is (−Fθ, Fφ) at 180° − φ.
      const pattern = patternAt(waves, mu, a, b).map((part) => (mu & 1 ? -part : part) / 2);
      for (let n = Math.max(1, Math.abs(mu)), at = 8 * n + 4 * port; n <= order; n++, at += 8) {
        for (let i = 0; i < nodes.cosines.length; i++) {
          const [turn, slope] = [Math.sign(mu) * a[n][i], b[n][i]];
          const teRe = turn * pattern[4 * i + 1] - slope * pattern[4 * i + 2];
          const teIm = -turn * pattern[4 * i] - slope * pattern[4 * i + 3];
          const tmRe = -slope * pattern[4 * i] - turn * pattern[4 * i + 3];
          const tmIm = turn * pattern[4 * i + 2] - slope * pattern[4 * i + 1];
          const [re, im] = [sums[n + own][2 * i], sums[n + own][2 * i + 1]];
          factors[at] += re * teRe - im * teIm;
          factors[at + 1] += re * teIm + im * teRe;
          factors[at + 2] += re * tmRe - im * tmIm;
          factors[at + 3] += re * tmIm + im * tmRe;
        }
      }
    }
    return { mu, factors };
  });
}
