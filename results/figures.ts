import type { Bounded, Figure, FigureRequest } from '../core/metrics/figures/figure.ts';
import type { Outdoor } from '../core/metrics/figures/several-antennas.ts';

/** How the levels of a measurement were made absolute. */
export type CalibrationMethod = 'input-power' | 'reference-efficiency' | 'reference-gain';

/** The calibration at one frequency. */
export interface Calibration {
  readonly method: CalibrationMethod;
  readonly frequencyHz: number;
  readonly port?: string;
  /** The power offered to the port, for which the calibrated field is in V/m. A substitution takes 1 W. */
  readonly inputPowerW: number;
  /** What is added to the level of a reading to give that field, in dB: the range's gain, negated. */
  readonly correctionDb: Bounded;
  /** Of a substitution: the name of the reference's scan, its stated efficiency or gain, and any doubt about the scan. */
  readonly reference?: { readonly scan: string; readonly levelDb: number; readonly doubt?: string };
}

/** All that a specification, a report and a workbook need of one frequency. It is plain JSON. */
export interface FrequencyFigures {
  readonly frequencyHz: number;
  /** An only antenna may be named ''. */
  readonly ports: readonly string[];
  /** None for uncalibrated data, which have no figure that is a level. */
  readonly calibrations: readonly Calibration[];
  readonly figures: readonly Figure[];
  /** Ports whose intervals cannot be relied on, so that nothing is decided for them. */
  readonly doubts: readonly { readonly port: string; readonly cause: string }[];
}

/** `undecided`: the interval spans the limit, or the measurement cannot tell for another reason. */
export type Decision = 'pass' | 'fail' | 'undecided';

/** One limit at one frequency. */
export interface CheckPoint extends Bounded {
  readonly frequencyHz: number;
  readonly decision: Decision;
  /** How far the value lies inside the nearer bound, in the figure's unit. Negative outside. */
  readonly margin: number;
}

/** One limit of one band, for one port, pair or set of ports. */
export interface Check {
  readonly band: string;
  readonly request: FigureRequest;
  readonly ports: readonly string[];
  readonly min?: number;
  readonly max?: number;
  /** The worst of its points. With none, it is undecided. */
  readonly decision: Decision;
  /** Why it is undecided, where that is not the width of an interval. */
  readonly cause?: string;
  readonly points: readonly CheckPoint[];
}

/** A measurement against a specification. */
export interface Conformity {
  readonly specification: string;
  readonly decision: Decision;
  readonly bands: readonly { readonly name: string; readonly spansHz: readonly (readonly [number, number])[] }[];
  /** The specification's bands that were left out on request. */
  readonly omittedBands: readonly string[];
  readonly checks: readonly Check[];
}

/** The figures of a whole measurement. */
export interface FigureSheet {
  /** Ascending. */
  readonly frequencies: readonly FrequencyFigures[];
  /** The figures that the specification names, with or without a limit. */
  readonly specified: readonly FigureRequest[];
  readonly outdoor: Outdoor;
  /** The calibration's own uncertainty as the user stated it, which is in every level's interval. */
  readonly calibration95Db?: number;
  readonly conformity?: Conformity;
}

/** How the calibration of an emulated range did against the truth. */
export interface CalibrationScore {
  /** What was known of the reference. */
  readonly by: 'efficiency' | 'gain';
  /** What the calibration alone adds to every gain, and the interval that it states, which should hold 0. */
  readonly errorDb: number;
  readonly error95Db: Bounded['interval95'];
  readonly limitDb?: number;
  /** The vehicle's total efficiency in free space, as the calibrated range gives it. */
  readonly efficiencyDb: number;
  readonly efficiency95Db: Bounded['interval95'];
  readonly trueEfficiencyDb: number;
}
