import type { Warning } from '../core/errors.ts';
import type { Box, Vector3 } from '../core/fields/box.ts';
import type { FarField } from '../core/fields/field.ts';
import type { Ground } from '../core/grounds/ground.ts';
import type { Enl, ThetaWindow } from '../core/metrics/enl.ts';
import type { Interval, RadiatedPower } from '../core/metrics/intervals.ts';
import type { Diagnostics } from '../core/truncation/reconstruction.ts';
import type { SphericalWaves } from '../core/waves/expansion.ts';
import type { SurfaceMesh } from '../fullwave/bodies/surface.ts';
import type { BarScore } from './bars.ts';
import type { BudgetSheet } from './budget-sheet.ts';
import type { CalibrationScore, FigureSheet } from './figures.ts';
import type { BodyCurrents } from './radiation.ts';

/** One method against one ground's reference at one frequency. */
export interface ResultRow extends Enl {
  /** `zp`, `imf`, `eqc`, `eqc+body`, `external`, or `free-space` for the zero-padded pattern with no ground applied. */
  readonly method: string;
  /** The reference's ground. */
  readonly ground: string;
  /** At full scale. */
  readonly frequencyHz: number;
  /** False when `enlDb` is over its limit, or for the cause in `explanation`: a slip, a baseline, error bars. */
  readonly pass: boolean;
  readonly limitDb?: number;
  /** The result against image theory on the true, untruncated pattern. */
  readonly truncation?: Enl;
  /** That ideal image theory against the full-wave reference. Absent for sources without a body. */
  readonly coupling?: Enl;
  /** The scenario's name. */
  readonly scenario: string;
  /** The floor that was measured over. */
  readonly floor: string;
  /** Why it failed, where the cause was found. */
  readonly explanation?: string;
  /** The same row's ENLs in the baseline, where one was given. */
  readonly baseline?: Partial<Enl>;
  /** What the method chose. */
  readonly diagnostics?: Omit<Diagnostics, 'convergence'>;
  /** Of `eqc`, in a scenario with a `calibration`. */
  readonly calibration?: CalibrationScore;
  /** How the result's own `error95` did against the truncation error. */
  readonly errorBars?: BarScore;
  /** How its `total95` did against a full-wave reference. */
  readonly totalBars?: BarScore;
}

/** What a report says of its origin. Every text is the user's; none has a default but the title. */
export interface ReportSettings {
  readonly title?: string;
  readonly laboratory?: string;
  readonly customer?: string;
  readonly item?: string;
  /** Default: made from the inputs' hashes and the time of issue. */
  readonly id?: string;
  readonly testDate?: string;
  readonly deviations?: string;
  readonly signatory?: string;
  /** The path of a PNG, JPEG or SVG file. */
  readonly logo?: string;
  /** The path of a Handlebars template. */
  readonly template?: string;
  /** Default A4. */
  readonly paper?: 'A4' | 'Letter';
}

/** The range and the vehicle, at full scale. */
export interface Setup {
  readonly radiusM: number;
  readonly stepDeg: number;
  readonly thetaMaxDeg: number;
  readonly vehicleBox: Box;
  readonly wheelsZ?: number;
  /** 12 for a 1:12 model. */
  readonly scale: number;
  /** Where the sources are, for the sketch. */
  readonly sourcePositions: readonly Vector3[];
  /** Further lines for the set-up table: the probe, the arch, each impairment. */
  readonly details: readonly { readonly label: string; readonly value: string; readonly assumed?: boolean }[];
}

/** What one method made of one measurement. */
export interface MethodOutcome {
  readonly method: string;
  readonly floor: string;
  /** Absent for a program that gives patterns over a ground only. */
  readonly free?: FarField;
  /** By the ground's name. */
  readonly overGround: ReadonlyMap<string, FarField>;
  readonly diagnostics?: Diagnostics;
  /** The power in each order n, in V². */
  readonly modePower?: readonly number[];
  readonly radiated?: RadiatedPower;
  /** In free space, for the picture of where it radiates. */
  readonly waves?: SphericalWaves;
  /** Of a correction with a body of sheet metal. */
  readonly body?: BodyCurrents;
  /** Whether a slip stands that error bars cannot allow for. */
  readonly unsound?: boolean;
}

export interface GroundOutcome {
  readonly ground: Ground;
  /** The independent reference. A real measurement has none. */
  readonly reference?: FarField;
  /** Image theory on the true free-space pattern. */
  readonly ideal?: FarField;
  /** The coupling correction as an ENL against the uncorrected pattern: an estimate of the coupling error. */
  readonly correctionSize?: Enl;
}

export interface FrequencyOutcome {
  /** At full scale. */
  readonly frequencyHz: number;
  /** Of a real measurement of several antennas. */
  readonly port?: string;
  /** The true free-space pattern. A real measurement has none. */
  readonly referenceFree?: FarField;
  /** Of a full-wave vehicle of sheet metal, as it was solved, with its wheels at z = 0. */
  readonly vehicleMesh?: SurfaceMesh;
  readonly grounds: readonly GroundOutcome[];
  readonly methods: readonly MethodOutcome[];
}

export interface BudgetTerm extends Enl {
  readonly name: string;
  /** The scenario's key for it, such as `impairments.noise`. */
  readonly key?: string;
  /** The figure that was put in, with its unit. */
  readonly value: string;
  /** ± dB on the gain averaged over the window, at 95 %. */
  readonly gain95Db: number;
  /** The same on the total efficiency in free space. */
  readonly efficiency95Db?: number;
  /** Whether the figure is an assumption, and from no data sheet. */
  readonly assumed?: boolean;
}

/** A Monte Carlo uncertainty budget. */
export interface Budget {
  readonly method: string;
  readonly ground: string;
  readonly frequencyHz: number;
  readonly trials: number;
  readonly seed: number;
  /** Each alone, largest first. */
  readonly terms: readonly BudgetTerm[];
  readonly combined: BudgetTerm;
  /** Those terms and all others under their usual names, with the total. */
  readonly sheet?: BudgetSheet;
}

/** What a ground does to the gain on the averaged azimuth cut, in dB from free space. */
export interface GainChange {
  readonly ground: string;
  readonly frequencyHz: number;
  /** Of the power averaged over the cut. */
  readonly meanDb: number;
  /** Of the cut's peak. */
  readonly peakDb: number;
  /** Their intervals, where the method has error bars. */
  readonly mean95Db?: Interval;
  readonly peak95Db?: Interval;
}

/** What it takes to repeat a run. */
export interface Provenance {
  readonly version: string;
  /** The scenario with every default filled in, or the settings of a transform, as YAML. */
  readonly settings: string;
  readonly seeds: Readonly<Record<string, number>>;
  readonly inputs: readonly { readonly name: string; readonly sha256: string }[];
}

/** All that a report shows of one scenario, or of one real measurement. */
export interface Outcome {
  readonly name: string;
  readonly description?: string;
  /**
   * What the results are graded against: closed forms or image theory on a given free-space pattern, neither of which
   * has the coupling to a body; a full-wave solver; or nothing.
   */
  readonly reference: 'analytic' | 'full-wave' | 'none';
  /** Which of the paper's figures to show beside ours, if any: its Table I, or its scale model's gain change. */
  readonly paper?: 'table' | 'gain-change';
  readonly setup: Setup;
  /** The rows over which every ENL is taken. */
  readonly window: ThetaWindow;
  /** The trusted region is where a pattern's widest bar is at least this far under the pattern's peak. */
  readonly toleranceDb: number;
  /** Empty for a real measurement. */
  readonly results: readonly ResultRow[];
  readonly frequencies: readonly FrequencyOutcome[];
  readonly budgets: readonly Budget[];
  /** Of a real measurement that is calibrated, has several ports or is held against a specification. */
  readonly figures?: FigureSheet;
  /** Present when `paper` is `gain-change`. */
  readonly gainChanges?: readonly GainChange[];
  readonly warnings: readonly Warning[];
  readonly report: ReportSettings;
  readonly provenance: Provenance;
}
