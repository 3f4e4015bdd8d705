// A probe's pattern as the few spherical waves that it holds.
import { abs, type Complex, complex, div, mul, polar, scale } from '../complex.ts';
import { InputError } from '../errors.ts';
import { peakLength } from '../fields/field.ts';
import { regularGrid } from '../fields/grid.ts';
import type { ProbePattern } from '../fields/probe.ts';
import { amplitudeDb } from '../units.ts';
import { modeIndex, powerByOrder, type SphericalWaves, zeroWaves } from '../waves/expansion.ts';
import { synthesize } from '../waves/synthesis.ts';
import { fitPattern, MOST_PROBE_ORDER } from './fit-pattern.ts';

/** The θ port and the φ port. Each reads a plane wave along its axis as that wave's E. */
export type PortWaves = readonly [SphericalWaves, SphericalWaves];

/** Orders with less than this share of the power are left out. */
const NEGLIGIBLE = 1e-9;

const known = new WeakMap<readonly ProbePattern[], PortWaves>();

/** Waves up to `order`, each times `factorOf` its m. */
function scaled(waves: SphericalWaves, order: number, factorOf: (m: number) => Complex): SphericalWaves {
  const result = zeroWaves(order);
  for (const kind of ['te', 'tm'] as const) {
    for (let n = 1; n <= order; n++) {
      for (let m = -n, at = modeIndex(n, m); m <= n; m++, at += 2) {
        const { re, im } = mul(complex(waves[kind][at], waves[kind][at + 1]), factorOf(m));
        result[kind].set([re, im], at);
      }
    }
  }
  return result;
}

/** Noise in a high order grows in the near field, so the series ends where it sinks into its floor. */
function significantOrder(waves: SphericalWaves): number {
  const power = powerByOrder(waves);
  const total = power.reduce((a, b) => a + b);
  const top = power.map((part, n) => part / (2 * n + 1)).slice(Math.ceil(0.75 * waves.order));
  const floor = waves.order > 16 ? top.sort((a, b) => a - b)[top.length >> 1] : 0;
  const order = power.findLastIndex((part, n) => part > Math.max(NEGLIGIBLE * total, 5 * floor * (2 * n + 1)));
  if (order <= MOST_PROBE_ORDER) return Math.max(1, order);
  if (power.slice(MOST_PROBE_ORDER + 1).reduce((a, b) => a + b) < 1e-4 * total) return MOST_PROBE_ORDER;
  throw new InputError(
    `the probe's pattern holds waves up to order ${order}, and the limit is ${MOST_PROBE_ORDER}: refer its phase to a point on the probe`,
  );
}

/** The port that a pattern is of, by its polarisation on the axis, and its waves with that part made 1. */
function portOf(pattern: ProbePattern): { port: number; waves: SphericalWaves } {
  const whole = 'grid' in pattern ? fitPattern(pattern) : pattern;
  const waves = scaled(whole, significantOrder(whole), () => complex(1));
  const peak = peakLength('grid' in pattern ? pattern.values : synthesize(waves, regularGrid(5)));
  const [xRe, xIm, yRe, yIm] = synthesize(waves, { thetaDeg: [0], phiDeg: [0] });
  // The probe faces the centre with its x along θ̂, so its y is along −φ̂.
  const parts = [complex(xRe, xIm), scale(complex(yRe, yIm), -1)];
  const port = abs(parts[0]) >= abs(parts[1]) ? 0 : 1;
  if (!(Math.hypot(xRe, xIm, yRe, yIm) > 0.3 * peak)) {
    throw new InputError("the probe's pattern is weak along +z: give it in axes in which the probe looks along +z");
  }
  const crossDb = amplitudeDb(abs(parts[1 - port]) / abs(parts[port]));
  if (crossDb > -6) {
    throw new InputError(
      `on its axis the probe's pattern must be polarised along x or y, and here the two are within ${(-crossDb).toFixed(1)} dB`,
    );
  }
  return { port, waves: scaled(waves, waves.order, () => div(complex(1), parts[port])) };
}

export function portWaves(patterns: readonly ProbePattern[]): PortWaves {
  const kept = known.get(patterns);
  if (kept) return kept;
  if (patterns.length < 1 || patterns.length > 2) {
    throw new InputError(`a probe takes the pattern of one port or of both, not ${patterns.length} patterns`);
  }
  const [first, second] = patterns.map(portOf);
  if (second?.port === first.port) {
    throw new InputError(
      `both of the probe's patterns are polarised along ${'xy'[first.port]}: one must be along x, and one along y`,
    );
  }
  const quarter = first.port === 0 ? Math.PI / 2 : -Math.PI / 2;
  const other = second?.waves ?? scaled(first.waves, first.waves.order, (m) => polar(1, m * quarter));
  const ports: PortWaves = first.port === 0 ? [first.waves, other] : [other, first.waves];
  known.set(patterns, ports);
  return ports;
}
