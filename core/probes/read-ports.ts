// The transmission formula: a port at (θ, φ) reads Σ c(n, m)·exp(jmφ)·d(n, m, μ; θ)·P(n, μ), over both kinds of wave.
import { DEG } from '../constants.ts';
import type { Grid } from '../fields/grid.ts';
import { azimuthalSpectrum, fromAzimuthalSpectrum } from '../waves/azimuth.ts';
import { modeIndex, type SphericalWaves, zeroWaves } from '../waves/expansion.ts';
import { phaseOf, WignerD } from '../waves/wigner.ts';
import type { PortResponse } from './response.ts';

/** Calls back with each wave and each μ: where the wave, its line of the spectrum and its factors stand, and d. */
function eachTerm(
  responses: readonly PortResponse[],
  { thetaDeg }: Grid,
  order: number,
  visit: (wave: number, line: number, factors: Float64Array, at: number, sign: number, d: Float64Array) => void,
): void {
  const d = new WignerD(thetaDeg.map((theta) => theta * DEG));
  for (let m = -order; m <= order; m++) {
    const line = 4 * thetaDeg.length * (m + order);
    for (const { mu, factors } of responses) {
      const sign = phaseOf(m) * phaseOf(mu);
      for (d.start(m, mu); d.n <= order; d.step()) visit(modeIndex(d.n, m), line, factors, 8 * d.n, sign, d.values);
    }
  }
}

/** What both ports read of the waves on a grid, laid out as a field's values. */
export function readPorts(waves: SphericalWaves, responses: readonly PortResponse[], grid: Grid): Float64Array {
  const { order, te, tm } = waves;
  const spectrum = new Float64Array(4 * grid.thetaDeg.length * (2 * order + 1));
  const read = new Float64Array(4);
  eachTerm(responses, grid, order, (wave, line, p, first, sign, d) => {
    for (let port = 0, at = first; port < 4; port += 2, at += 4) {
      read[port] =
        sign * (p[at] * te[wave] - p[at + 1] * te[wave + 1] + p[at + 2] * tm[wave] - p[at + 3] * tm[wave + 1]);
      read[port + 1] =
        sign * (p[at] * te[wave + 1] + p[at + 1] * te[wave] + p[at + 2] * tm[wave + 1] + p[at + 3] * tm[wave]);
    }
    const thetaRe = read[0];
    const thetaIm = read[1];
    const phiRe = read[2];
    const phiIm = read[3];
    for (let row = 0, at = line; row < d.length; row++, at += 4) {
      spectrum[at] += d[row] * thetaRe;
      spectrum[at + 1] += d[row] * thetaIm;
      spectrum[at + 2] += d[row] * phiRe;
      spectrum[at + 3] += d[row] * phiIm;
    }
  });
  return fromAzimuthalSpectrum(spectrum, grid, order);
}

/** The adjoint of `readPorts`, under plain sums. */
export function adjointReadPorts(
  values: Float64Array,
  responses: readonly PortResponse[],
  grid: Grid,
  order: number,
): SphericalWaves {
  const spectrum = azimuthalSpectrum(values, grid, order);
  const waves = zeroWaves(order);
  eachTerm(responses, grid, order, (wave, line, p, first, sign, d) => {
    let thetaRe = 0;
    let thetaIm = 0;
    let phiRe = 0;
    let phiIm = 0;
    for (let row = 0, at = line; row < d.length; row++, at += 4) {
      thetaRe += d[row] * spectrum[at];
      thetaIm += d[row] * spectrum[at + 1];
      phiRe += d[row] * spectrum[at + 2];
      phiIm += d[row] * spectrum[at + 3];
    }
    const size = sign * grid.phiDeg.length;
    for (let at = first; at < first + 4; at += 2) {
      const sum = at === first ? waves.te : waves.tm;
      sum[wave] += size * (p[at] * thetaRe + p[at + 1] * thetaIm + p[at + 4] * phiRe + p[at + 5] * phiIm);
      sum[wave + 1] += size * (p[at] * thetaIm - p[at + 1] * thetaRe + p[at + 4] * phiIm - p[at + 5] * phiRe);
    }
  });
  return waves;
}
