import { type Complex, complex, mul } from '../../core/complex.ts';
import { DEG } from '../../core/constants.ts';
import { InputError } from '../../core/errors.ts';
import type { Probe } from '../../core/fields/probe.ts';
import { seededRandom } from '../../core/random.ts';
import type { Scan } from '../arch.ts';
import { draw, type Impairments } from './impairments.ts';

/** An error of the pattern is stated this far off the probe's axis, where the ends of a car are. */
const OFF_AXIS_DEG = 30;
/** The phase between the elements whose difference gives cosψ. */
const SPACING_RAD = 0.1;

/** The probe as it really is: its pattern times 1 + a·(1 − cosψ), at the angle ψ from its axis. */
export function withPatternError<T extends Probe>(probe: T, k: number, { probePattern }: Impairments, seed: number): T {
  if (!probePattern) return probe;
  if (probe.patterns) throw new InputError('impairments.probePattern: does not go with probe.orders');
  const a =
    (10 ** (draw(probePattern, seededRandom(seed, 'probePattern')) / 20) - 1) / (1 - Math.cos(OFF_AXIS_DEG * DEG));
  const slope = a / (2 * Math.sin(SPACING_RAD));
  const taps: [number, Complex][] = [
    [0, complex(1 + a)],
    [-SPACING_RAD / k, complex(0, slope)],
    [SPACING_RAD / k, complex(0, -slope)],
  ];
  const elements = probe.elements.flatMap(({ offsetM, electric, magnetic }) =>
    taps.map(([shift, weight]) => ({
      offsetM: offsetM + shift,
      electric: mul(electric, weight),
      magnetic: mul(magnetic, weight),
    })),
  );
  return { ...probe, elements };
}

/** Turns each probe about its axis, and lets each of its ports pick up some of the other's polarisation. In place. */
export function mixPorts(
  values: Float64Array,
  scan: Scan,
  { probeAlignment, probePolarisation }: Impairments,
  seed: number,
): void {
  if (!probeAlignment && probePolarisation === undefined) return;
  const [turns, phases] = [seededRandom(seed, 'probeAlignment'), seededRandom(seed, 'probePolarisation')];
  const size = probePolarisation === undefined ? 0 : 10 ** (probePolarisation / 20);
  // For each port: its own share, and the other's as (re, im).
  const shares = new Float64Array(6 * scan.probeCount);
  for (let at = 0; at < shares.length; at += 6) {
    const turn = draw(probeAlignment, turns) * DEG;
    for (const port of [0, 1]) {
      const phase = 2 * Math.PI * phases.uniform();
      shares.set(
        [Math.cos(turn), (port ? -1 : 1) * Math.sin(turn) + size * Math.cos(phase), size * Math.sin(phase)],
        at + 3 * port,
      );
    }
  }
  const clean = values.slice();
  for (let at = 0; at < values.length; at += 2) {
    const [share, other] = [6 * scan.probe[at >> 2] + (at & 2 ? 3 : 0), at ^ 2];
    values[at] = shares[share] * clean[at] + shares[share + 1] * clean[other] - shares[share + 2] * clean[other + 1];
    values[at + 1] =
      shares[share] * clean[at + 1] + shares[share + 1] * clean[other + 1] + shares[share + 2] * clean[other];
  }
}
