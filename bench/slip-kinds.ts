// Slips of a lab, as changes to a sound scan and to what is said of it.
import { type Complex, complex, polar } from '../core/complex.ts';
import { DEG } from '../core/constants.ts';
import { type NearField, peakLength } from '../core/fields/field.ts';
import type { Random } from '../core/random.ts';

/** Where a fault strikes. Ports are 0 for Eθ and 1 for Eφ. */
export interface Reach {
  readonly rows: readonly number[];
  readonly port?: number;
  /** Only the side of the arch that covers φ under 180°. */
  readonly half?: boolean;
}

/** Sets each number within reach to what `change` makes of the numbers as they were. */
export function struck(
  near: NearField,
  { rows, port, half }: Reach,
  change: (at: number, values: Float64Array) => number,
): NearField {
  const { phiDeg } = near.grid;
  const values = near.values.slice();
  for (const row of rows) {
    for (let i = 0, at = 4 * row * phiDeg.length; i < 4 * phiDeg.length; i++, at++) {
      if ((port ?? (i >> 1) & 1) === ((i >> 1) & 1) && !(half && phiDeg[i >> 2] >= 180))
        values[at] = change(at, near.values);
    }
  }
  return { ...near, values };
}

export const withGain = (near: NearField, reach: Reach, { re, im }: Complex): NearField =>
  struck(near, reach, (at, v) => re * v[at] + (at & 1 ? im : -im) * v[at ^ 1]);
export const swapped = (near: NearField, reach: Reach): NearField => struck(near, reach, (at, v) => v[at ^ 2]);
export const gainOf = (db: number, deg = 0): Complex => polar(10 ** (db / 20), deg * DEG);
export const allRows = (near: NearField): number[] => [...near.grid.thetaDeg.keys()];
export const conjugate = (near: NearField): NearField =>
  struck(near, { rows: allRows(near) }, (at, v) => (at & 1 ? -v[at] : v[at]));
export const amplitudeOnly = (near: NearField): NearField =>
  struck(near, { rows: allRows(near) }, (at, v) => (at & 1 ? 0 : Math.hypot(v[at], v[at + 1])));

/** The scan, carried on to θ = 180° with zeros or with copies of its last row. */
export function padded(near: NearField, fill: 'zeros' | 'copies'): NearField {
  const { thetaDeg, phiDeg } = near.grid;
  const [step, width] = [thetaDeg[1] - thetaDeg[0], 4 * phiDeg.length];
  const whole = Array.from({ length: Math.floor(180 / step) + 1 }, (_, row) => row * step);
  const values = new Float64Array(whole.length * width);
  values.set(near.values);
  for (let row = thetaDeg.length; fill === 'copies' && row < whole.length; row++)
    values.set(near.values.subarray(-width), row * width);
  return { ...near, grid: { thetaDeg: whole, phiDeg }, values };
}

export interface Slipped {
  readonly near: NearField;
  /** What the height of the wheels is multiplied by. */
  readonly wheelsTimes?: number;
  /** The rows that a warning must name, and no others. */
  readonly rows?: readonly number[];
}

export interface SlipKind {
  readonly name: string;
  /** The warnings that name it. A refusal counts as `refused`. */
  readonly codes: readonly string[];
  /** What the sound scan is measured over, without that being said. */
  readonly floor?: string;
  apply(near: NearField, random: Random): Slipped;
}

export const pick = <T>(random: Random, items: readonly T[]): T => items[Math.floor(random.uniform() * items.length)];

/** Half of the faults strike one of the three lowest rows. */
function reachOf(near: NearField, random: Random): Reach {
  const rows = allRows(near);
  const row = pick(random, random.uniform() < 0.5 ? rows.slice(-3) : rows);
  return { rows: [row], port: pick(random, [undefined, undefined, 0, 1]), half: random.uniform() < 0.2 };
}

function probeFault(name: string, change: (near: NearField, reach: Reach, random: Random) => NearField): SlipKind {
  return {
    name,
    codes: ['faulty-probe', 'dead-probe'],
    apply(near, random) {
      const reach = reachOf(near, random);
      return { near: change(near, reach, random), rows: reach.rows };
    },
  };
}

const gainFault = (name: string, db: number, deg: number): SlipKind =>
  probeFault(name, (near, reach, random) =>
    withGain(near, reach, gainOf(pick(random, [db, -db]), pick(random, [deg, -deg]))),
  );
const anyGain = (random: Random): Complex => gainOf(random.normal(), 8 * random.normal());

function radiusSlip(name: string, times: readonly number[]): SlipKind {
  const apply = (near: NearField, random: Random): Slipped => ({
    near: { ...near, radiusM: near.radiusM * pick(random, times) },
  });
  return { name, codes: ['wrong-frequency-or-radius'], apply };
}

export const SLIP_KINDS: readonly SlipKind[] = [
  gainFault('a gain of 0.1 dB', 0.1, 0),
  gainFault('a gain of 0.5 dB', 0.5, 0),
  gainFault('a gain of 3 dB', 3, 0),
  gainFault('a phase of 3°', 0, 3),
  gainFault('a phase of 30°', 0, 30),
  probeFault('a flipped sign', (near, reach) => withGain(near, reach, complex(-1))),
  probeFault('swapped ports', (near, reach) => swapped(near, { ...reach, port: undefined })),
  probeFault('a dead port or probe', (near, reach) => withGain(near, reach, complex(0))),
  probeFault('a probe with noise at −25 dB', (near, reach, random) => {
    const deviation = (peakLength(near.values) * 10 ** (-25 / 20)) / 2;
    return struck(near, reach, (at, v) => v[at] + deviation * random.normal());
  }),
  {
    name: 'three probes, each with its own gain',
    codes: ['faulty-probe'],
    apply(near, random) {
      const reaches = [0, 1, 2].map(() => reachOf(near, random));
      const slipped = reaches.reduce((scan, reach) => withGain(scan, reach, anyGain(random)), near);
      return { near: slipped, rows: reaches.flatMap(({ rows }) => rows) };
    },
  },
  {
    name: 'one gain in three neighbouring rows',
    codes: ['faulty-probe'],
    apply(near, random) {
      const reach = reachOf(near, random);
      const rows = [0, 1, 2].map((step) => Math.max(2, reach.rows[0]) - step);
      return { near: withGain(near, { ...reach, rows }, anyGain(random)), rows };
    },
  },
  {
    name: 'the ports swapped, or one flipped, in all rows',
    codes: ['miswired-ports'],
    apply: (near, random) => ({
      near:
        random.uniform() < 0.5
          ? swapped(near, { rows: allRows(near) })
          : withGain(near, { rows: allRows(near), port: 1 }, complex(-1)),
    }),
  },
  radiusSlip('the radius in mm, cm or inches', [1000, 100, 1 / 0.0254]),
  radiusSlip('the diameter, or feet, as the radius', [2, 2, 1 / 0.3048]),
  {
    name: 'the wheels in mm, cm or inches',
    codes: ['refused'],
    apply: (near, random) => ({ near, wheelsTimes: pick(random, [1000, 100, 1 / 0.0254]) }),
  },
  { name: 'the other time convention', codes: ['time-convention'], apply: (near) => ({ near: conjugate(near) }) },
  { name: 'no phase', codes: ['no-phase'], apply: (near) => ({ near: amplitudeOnly(near) }) },
  {
    name: 'rows filled',
    codes: ['filled-rows'],
    apply: (near, random) => ({ near: padded(near, pick(random, ['zeros', 'copies'])) }),
  },
  ...['pec', 'asphalt'].map((floor) => ({
    name: `a floor of ${floor === 'pec' ? 'metal' : floor}, not stated`,
    codes: ['floor-not-given'],
    floor,
    apply: (near: NearField) => ({ near: { ...near, metadata: undefined } }),
  })),
];
