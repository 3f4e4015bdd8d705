import { withArena } from '../kernels/linalg.ts';
import type { Grid } from './grid.ts';

/** The tangential electric field on a grid of directions, with the time factor exp(+jωt). */
export interface Field {
  /** A near field is E in V/m on a sphere. A far field is r·exp(+jkr)·E in volts. */
  readonly kind: 'near-field' | 'far-field';
  /** Absent when the file that it came from does not say. */
  readonly frequencyHz?: number;
  /** A near field's radius; absent when the file that it came from does not say. */
  readonly radiusM?: number;
  readonly grid: Grid;
  /** Re Eθ, Im Eθ, Re Eφ, Im Eφ of each sample; the sample at (row, column) starts at 4·(row·φ count + column). */
  readonly values: Float64Array;
  /** One number a sample: a bound on the length of the complex error vector that holds in 95 % of directions. */
  readonly error95?: Float64Array;
  /** Over a ground: the same kind of bound as `error95`, with the coupling between ground and body included. */
  readonly total95?: Float64Array;
  /** Of a calibrated pattern, one number a sample: the realised gain of both polarisations together. */
  readonly gainDbi?: Float64Array;
  /** The antenna that it belongs to, where a file holds several. */
  readonly port?: string;
  /** Further `# key: value` lines of a field table, such as `ground` and `floor`. */
  readonly metadata?: Readonly<Record<string, string>>;
}

/** A near field with all that a transform needs. */
export interface NearField extends Field {
  readonly kind: 'near-field';
  readonly frequencyHz: number;
  readonly radiusM: number;
}

export interface FarField extends Field {
  readonly kind: 'far-field';
}

/** What a field may hold beside its values, one number a sample. */
export const SAMPLE_COLUMNS = ['error95', 'total95', 'gainDbi'] as const;

/** |Eθ|² + |Eφ|² of one sample. */
export function samplePower(values: Float64Array, sample: number): number {
  const at = 4 * sample;
  const theta = values[at] * values[at] + values[at + 1] * values[at + 1];
  return theta + values[at + 2] * values[at + 2] + values[at + 3] * values[at + 3];
}

/** The squared length of the difference between a sample of `a` and one of `b`. */
export function differencePower(a: Float64Array, sample: number, b: Float64Array, other: number): number {
  let power = 0;
  for (let part = 0; part < 4; part++) {
    const difference = a[4 * sample + part] - b[4 * other + part];
    power += difference * difference;
  }
  return power;
}

/** A piece of this many numbers is still in the processor's first cache when it has been copied. */
const PIECE = 2048;

/** The largest length of the complex vector over all samples; NaN if any is. */
export function peakLength(values: Float64Array): number {
  return withArena((arena) => {
    const piece = arena.reserve(PIECE);
    let peak = 0;
    for (let at = 0; at < values.length; at += PIECE) {
      const some = values.subarray(at, at + PIECE);
      arena.doubles.set(some, piece / 8);
      peak = Math.max(peak, arena.kernels.peakPower(some.length >> 2, piece));
    }
    return Math.sqrt(peak);
  });
}

/** The same field on some of its θ rows. */
export function selectRows<T extends Field>(field: T, rows: readonly number[]): T {
  const pick = (source: Float64Array, perSample: number): Float64Array => {
    const width = perSample * field.grid.phiDeg.length;
    const picked = new Float64Array(rows.length * width);
    for (const [i, row] of rows.entries()) picked.set(source.subarray(row * width, (row + 1) * width), i * width);
    return picked;
  };
  return {
    ...field,
    grid: { thetaDeg: rows.map((row) => field.grid.thetaDeg[row]), phiDeg: field.grid.phiDeg },
    values: pick(field.values, 4),
    ...Object.fromEntries(SAMPLE_COLUMNS.flatMap((name) => (field[name] ? [[name, pick(field[name], 1)]] : []))),
  };
}
