import { InputError } from '../../core/errors.ts';
import type { Random } from '../../core/random.ts';
import { rounded } from '../../core/units.ts';

/** An error that is drawn once for a measurement: its standard deviation, or the error itself as `{ fixed }`. */
export type Deviation = number | { readonly fixed: number };

/** The faults of a range, all off by default. Lengths are in metres, angles in degrees, levels in dB. */
export interface Impairments {
  /** The rms length of the complex noise vector, from the peak length of the near field. */
  readonly noise?: number;
  /** The standard deviation of each port's gain. */
  readonly gainMismatch?: number;
  /** The standard deviation of each port's phase. */
  readonly phaseMismatch?: number;
  /** How many probes give no signal, or their θ, negative on the far side of the arch. */
  readonly deadProbes?: number | readonly number[];
  /** The standard deviation of each probe's place, along the arch and across it. */
  readonly probePosition?: number;
  /** The standard deviation of each probe's distance from the centre. */
  readonly probeRadius?: number;
  /** The error of the radius that all probes share. */
  readonly rangeRadius?: Deviation;
  /** The standard deviation of the turntable's angle at each stop. */
  readonly turntableAngle?: number;
  /** The error of φ that all stops share. */
  readonly turntableZero?: Deviation;
  /** The vehicle's error in x and in y on the turntable. */
  readonly vehicleOffset?: number | { readonly fixed: readonly [number, number] };
  /** The error of the body's height over its wheels. */
  readonly rideHeight?: Deviation;
  /** The change of gain from the first reading to the last. */
  readonly gainDrift?: Deviation;
  /** The change of phase from the first reading to the last. */
  readonly phaseDrift?: Deviation;
  /** What the absorber floor reflects. */
  readonly absorberReflectivity?: number;
  /** The error of the pattern that all probes share, 30° off their axis. */
  readonly probePattern?: Deviation;
  /** What each port picks up of the other's polarisation, beyond what is corrected for. */
  readonly probePolarisation?: number;
  /** The standard deviation of each probe's turn about its axis. */
  readonly probeAlignment?: number;
  /** The standard deviation of the vehicle's pitch, and of its roll. */
  readonly vehicleTilt?: number;
  /** The receiver's error of level for each 20 dB under the peak. */
  readonly nonlinearity?: Deviation;
  /** The amplitude of a phase that goes through one cycle as the turntable turns. */
  readonly cablePhase?: Deviation;
  /** The length of a constant signal in each probe, from the peak length of the near field. */
  readonly leakage?: number;
  /** The standard deviation of the gain from one reading of the arch to the next. */
  readonly gainJitter?: number;
  /** The same for the phase. */
  readonly phaseJitter?: number;
  /** The height of the absorber. Default: that of the lowest probe, or of the wheels if they are lower. */
  readonly absorberZ?: number;
}

export type ImpairmentKey = Exclude<keyof Impairments, 'absorberZ'>;

interface Figure {
  readonly label: string;
  readonly unit: 'dB' | '°' | 'm' | 'probes';
  /** A level under the signal, a spread, or a spread that may instead be fixed. */
  readonly kind: 'level' | 'spread' | 'deviation';
  /** The largest size that is still an error of a working range. */
  readonly most?: number;
  /** Whether it changes the field at the probes, and so needs the sources. */
  readonly geometric?: true;
}

const FIGURES: Readonly<Record<ImpairmentKey, Figure>> = {
  noise: { label: 'Receiver noise', unit: 'dB', kind: 'level' },
  gainMismatch: { label: 'Gain mismatch', unit: 'dB', kind: 'spread', most: 20 },
  phaseMismatch: { label: 'Phase mismatch', unit: '°', kind: 'spread', most: 180 },
  deadProbes: { label: 'Dead probes', unit: 'probes', kind: 'spread' },
  probePosition: { label: 'Probe position', unit: 'm', kind: 'spread', most: 0.25, geometric: true },
  probeRadius: { label: 'Probe radius', unit: 'm', kind: 'spread', most: 0.25, geometric: true },
  rangeRadius: { label: 'Range radius', unit: 'm', kind: 'deviation', most: 0.5, geometric: true },
  turntableAngle: { label: 'Turntable angle', unit: '°', kind: 'spread', most: 30, geometric: true },
  turntableZero: { label: 'Turntable zero', unit: '°', kind: 'deviation', most: 180, geometric: true },
  vehicleOffset: { label: 'Vehicle offset', unit: 'm', kind: 'deviation', most: 0.9, geometric: true },
  rideHeight: { label: 'Ride height', unit: 'm', kind: 'deviation', most: 0.5, geometric: true },
  gainDrift: { label: 'Gain drift', unit: 'dB', kind: 'deviation', most: 20 },
  phaseDrift: { label: 'Phase drift', unit: '°', kind: 'deviation', most: 360 },
  absorberReflectivity: { label: 'Absorber reflectivity', unit: 'dB', kind: 'level', geometric: true },
  probePattern: { label: 'Probe pattern', unit: 'dB', kind: 'deviation', most: 3, geometric: true },
  probePolarisation: { label: 'Probe polarisation', unit: 'dB', kind: 'level' },
  probeAlignment: { label: 'Probe alignment', unit: '°', kind: 'spread', most: 30 },
  vehicleTilt: { label: 'Vehicle tilt', unit: '°', kind: 'spread', most: 2, geometric: true },
  nonlinearity: { label: 'Non-linearity over 20 dB', unit: 'dB', kind: 'deviation', most: 3 },
  cablePhase: { label: 'Cable phase', unit: '°', kind: 'deviation', most: 180 },
  leakage: { label: 'Leakage', unit: 'dB', kind: 'level' },
  gainJitter: { label: 'Gain jitter', unit: 'dB', kind: 'spread', most: 20 },
  phaseJitter: { label: 'Phase jitter', unit: '°', kind: 'spread', most: 180 },
};

export const IMPAIRMENT_KEYS = Object.keys(FIGURES) as readonly ImpairmentKey[];
/** Those that cannot be applied to a table. */
export const GEOMETRIC_KEYS: readonly ImpairmentKey[] = IMPAIRMENT_KEYS.filter((key) => FIGURES[key].geometric);

type Value = NonNullable<Impairments[ImpairmentKey]>;

const numbersOf = (value: Value): number[] =>
  typeof value === 'number' ? [value] : 'fixed' in value ? [value.fixed].flat() : [...value];

function withUnit(size: number, unit: Figure['unit']): string {
  if (unit === 'm') return `${rounded(size * 1000)} mm`;
  return unit === 'dB' ? `${rounded(size)} dB` : `${rounded(size)}°`;
}

/** Why a value makes no physical sense, if it does not. */
export function impairmentProblem(key: ImpairmentKey, value: Value): string | undefined {
  const { kind, unit, most = Number.POSITIVE_INFINITY } = FIGURES[key];
  const sizes = numbersOf(value);
  if (!sizes.every(Number.isFinite)) return 'must be a finite number';
  if (kind === 'level') {
    return sizes[0] <= 0 ? undefined : `is a level under the signal, so it cannot be above 0 dB: write -${sizes[0]} dB`;
  }
  if (key === 'deadProbes') {
    if (typeof value !== 'number')
      return sizes.every((theta) => Math.abs(theta) <= 180) ? undefined : 'lists θ within ±180°';
    return Number.isInteger(value) && value >= 0 ? undefined : 'must be a whole number, 0 or more, or a list of angles';
  }
  if (typeof value === 'number' && value < 0) {
    const hint = kind === 'deviation' ? '; give a known error as { fixed: … }' : '';
    return `is a standard deviation, so it must not be negative${hint}`;
  }
  if (sizes.every((size) => Math.abs(size) <= most)) return undefined;
  return `must be at most ${withUnit(most, unit)}${unit === 'm' ? '; a bare number is in metres' : ''}`;
}

export function checkImpairments(impairments: Impairments): void {
  const unknown = Object.keys(impairments).find((key) => key !== 'absorberZ' && !Object.hasOwn(FIGURES, key));
  if (unknown) throw new InputError(`impairments.${unknown}: unknown key; use ${IMPAIRMENT_KEYS.join(', ')}`);
  for (const key of IMPAIRMENT_KEYS) {
    const value = impairments[key];
    const problem = value === undefined ? undefined : impairmentProblem(key, value);
    if (problem) throw new InputError(`impairments.${key}: ${problem}`);
  }
}

/** The error in one measurement. */
export function draw(deviation: Deviation | undefined, random: Random): number {
  return typeof deviation === 'object' ? deviation.fixed : (deviation ?? 0) * random.normal();
}

function describeValue({ kind, unit }: Figure, value: Value): string {
  const sizes = numbersOf(value).map((size) => withUnit(size, unit));
  if (unit === 'probes') return typeof value === 'number' ? `${value} at random` : `at θ = ${sizes.join(', ')}`;
  return kind === 'level' ? sizes[0] : `${sizes.join(', ')} ${typeof value === 'number' ? 'rms' : 'fixed'}`;
}

/** Each impairment that is set, in words and with its unit. */
export function describeImpairments(impairments: Impairments): { key: ImpairmentKey; label: string; value: string }[] {
  return IMPAIRMENT_KEYS.flatMap((key) => {
    const value = impairments[key];
    return value === undefined ? [] : [{ key, label: FIGURES[key].label, value: describeValue(FIGURES[key], value) }];
  });
}

/** The same faults with every length times `scale`. */
export function scaleImpairments(impairments: Impairments, scale: number): Impairments {
  const scaled = (value: unknown): unknown => {
    if (typeof value === 'number') return value * scale;
    return Array.isArray(value) ? value.map(scaled) : value && { fixed: scaled((value as { fixed: unknown }).fixed) };
  };
  const isLength = (key: string): boolean => key === 'absorberZ' || FIGURES[key as ImpairmentKey]?.unit === 'm';
  return Object.fromEntries(
    Object.entries(impairments).map(([key, value]) => [key, isLength(key) ? scaled(value) : value]),
  );
}
