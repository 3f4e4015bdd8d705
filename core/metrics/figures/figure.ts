import type { ThetaWindow } from '../enl.ts';

export const POLARISATIONS = ['vertical', 'horizontal', 'rhcp', 'lhcp'] as const;
export type Polarisation = (typeof POLARISATIONS)[number];

/** Waves that arrive evenly from all directions, or as they do in a street. */
export const ARRIVALS = ['even', 'outdoor'] as const;
export type Arrival = (typeof ARRIVALS)[number];

export const FIGURE_NAMES = [
  'efficiency',
  'directivity',
  'peak-gain',
  'average-gain',
  'partial-power',
  'ripple',
  'axial-ratio',
  'worst-axial-ratio',
  'coverage',
  'mean-effective-gain',
  'best-coverage',
  'correlation',
] as const;
export type FigureName = (typeof FIGURE_NAMES)[number];

/** One figure, with all that defines it. docs/figures.md has the definitions. */
export interface FigureRequest {
  readonly figure: FigureName;
  /** The ground's name. Absent for free space. */
  readonly ground?: string;
  /** Both ends included. Default: every direction. */
  readonly thetaDeg?: ThetaWindow;
  /** Default: both polarisations together. */
  readonly polarisation?: Polarisation;
  readonly arrival?: Arrival;
  /** Of a coverage: the share of the solid angle, from 0 to 1, in which the level is reached. */
  readonly share?: number;
}

/** A value, and the interval that holds the true one at 95 %. */
export interface Bounded {
  readonly value: number;
  readonly interval95: readonly [low: number, high: number];
}

export interface Figure extends FigureRequest, Bounded {
  /** One antenna, the pair of a correlation, or all those of a best coverage. An only antenna may be named ''. */
  readonly ports: readonly string[];
}

export interface FigureKind {
  readonly title: string;
  readonly unit: 'dB' | 'dBi' | '';
  /** Whether it is a level, which needs a calibration. */
  readonly level: boolean;
  readonly of: 'port' | 'pair' | 'all';
  /** What a request may say beside the ground. */
  readonly takes: readonly Exclude<keyof FigureRequest, 'figure' | 'ground'>[];
}

const gain = { unit: 'dBi', level: true, of: 'port' } as const;
const ratio = { unit: 'dB', level: false, of: 'port', takes: ['thetaDeg'] } as const;

export const FIGURE_KINDS: Readonly<Record<FigureName, FigureKind>> = {
  efficiency: { ...gain, title: 'Total efficiency', unit: 'dB', takes: [] },
  directivity: { ...gain, title: 'Peak directivity', level: false, takes: [] },
  'peak-gain': { ...gain, title: 'Peak gain', takes: ['thetaDeg', 'polarisation'] },
  'average-gain': { ...gain, title: 'Average gain', takes: ['thetaDeg', 'polarisation'] },
  'partial-power': { ...gain, title: 'Partial power', unit: 'dB', takes: ['thetaDeg', 'polarisation'] },
  ripple: { ...ratio, title: 'Ripple', takes: ['thetaDeg', 'polarisation'] },
  'axial-ratio': { ...ratio, title: 'Mean axial ratio' },
  'worst-axial-ratio': { ...ratio, title: 'Worst axial ratio' },
  coverage: { ...gain, title: 'Coverage', takes: ['thetaDeg', 'polarisation', 'share'] },
  'mean-effective-gain': { ...gain, title: 'Mean effective gain', takes: ['arrival'] },
  'best-coverage': { ...gain, title: 'Best-of-all coverage', of: 'all', takes: ['thetaDeg', 'polarisation', 'share'] },
  correlation: { title: 'Envelope correlation', unit: '', level: false, of: 'pair', takes: ['arrival'] },
};

/** Equal for requests of the same figure. */
export function requestKey({ figure, ground, thetaDeg, polarisation, arrival, share }: FigureRequest): string {
  return [figure, thetaDeg, polarisation, arrival, share, ground].join('|');
}

/** `Average gain, RHCP, θ 0–60°`, without the ground. */
export function figureTitle({ figure, thetaDeg, polarisation, arrival, share }: FigureRequest): string {
  return [
    FIGURE_KINDS[figure].title + (share === undefined ? '' : ` at ${Number((100 * share).toFixed(4))} %`),
    polarisation?.replace(/^.hcp$/, (name) => name.toUpperCase()),
    thetaDeg && `θ ${[...new Set(thetaDeg)].join('–')}°`,
    arrival && `${arrival} arrival`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** `in free space`, `over asphalt`. */
export const groundPhrase = ({ ground }: Pick<FigureRequest, 'ground'>): string =>
  ground === undefined ? 'in free space' : `over ${ground}`;

/** The same function, which must not fall, of the value and of both ends. */
export function mapBounded({ value, interval95: [low, high] }: Bounded, rising: (value: number) => number): Bounded {
  return { value: rising(value), interval95: [rising(low), rising(high)] };
}

/** The sum of two levels in dB whose errors are independent: each side of the interval adds in quadrature. */
export function addLevels(a: Bounded, b: Bounded): Bounded {
  const value = a.value + b.value;
  const side = (end: 0 | 1): number => Math.hypot(a.interval95[end] - a.value, b.interval95[end] - b.value);
  return { value, interval95: [value - side(0), value + side(1)] };
}

export function negated({ value, interval95: [low, high] }: Bounded): Bounded {
  return { value: -value, interval95: [-high, -low] };
}

/** One estimate's value with another's interval, which is stretched to hold it. */
export function reaching({ value }: Bounded, { interval95: [low, high] }: Bounded): Bounded {
  return { value, interval95: [Math.min(value, low), Math.max(value, high)] };
}
