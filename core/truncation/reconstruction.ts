import type { Warning } from '../errors.ts';
import type { Box, Vector3 } from '../fields/box.ts';
import type { FarField, NearField } from '../fields/field.ts';
import type { Grid } from '../fields/grid.ts';
import type { Pose } from '../fields/pose.ts';
import type { Probe } from '../fields/probe.ts';
import type { Ground } from '../grounds/ground.ts';
import type { RadiatedPower } from '../metrics/intervals.ts';
import type { SphericalWaves } from '../waves/expansion.ts';
import type { CheckSettings } from './checks/settings.ts';
import type { ScanSettings } from './irregular/settings.ts';

/** Zero padding, iterative modal filtering, equivalent currents. */
export const METHOD_NAMES = ['zp', 'imf', 'eqc'] as const;
export type MethodName = (typeof METHOD_NAMES)[number];

/** Overrides of what each method otherwise picks from the data and the vehicle box. */
export interface MethodSettings {
  /** `zp` and `imf`: the highest order N. */
  readonly order?: number;
  /** `imf`: the number of steps. */
  readonly iterations?: number;
  /** `eqc`: the Tikhonov ridge, in dB from the largest squared singular value. */
  readonly ridgeDb?: number;
  /** `eqc`: the surface that carries the currents. Default `auto`: the box where that is quick, else the cylinder. */
  readonly hull?: 'auto' | 'cylinder' | 'box';
}

export interface ReconstructOptions extends MethodSettings, CheckSettings, ScanSettings {
  /** Default `eqc`. */
  readonly method?: MethodName;
  /** Default: a safe one, chosen from the data and named in a warning. */
  readonly vehicleBox?: Box;
  /** What lay under the vehicle while it was measured. Default: absorber. Only `eqc` can take a floor out. */
  readonly floor?: Ground;
  /** The height of the wheels, and so of the floor and of any ground, in metres. Needed with either. */
  readonly wheelsZ?: number;
  /** The probe to correct for. Default: an ideal one. */
  readonly probe?: Probe;
  /** Whether to look for the cause when the data fit badly, which takes further fits. Default true. */
  readonly diagnose?: boolean;
}

/** What a method chose, and how well the result explains the data. */
export interface Diagnostics {
  /** The highest order N in the result. */
  readonly order: number;
  readonly iterations?: number;
  readonly ridgeDb?: number;
  readonly hull?: 'cylinder' | 'box';
  /** Where the data show the sources to be high up: how much weaker the hull's currents are taken to be at its bottom. */
  readonly fadeDb?: number;
  /** The rms length of measured minus fitted field, in dB from the peak of the near field. */
  readonly residualDb: number;
  /** `eqc`: the rms length of the noise vector that the data show, in dB from the peak of the near field. */
  readonly noiseDb?: number;
  /** The residual against the step (`imf`), the ridge in dB (`eqc`) or the order (`zp`). */
  readonly convergence?: {
    readonly axis: 'iteration' | 'ridgeDb' | 'order';
    readonly x: readonly number[];
    readonly residualDb: readonly number[];
  };
}

export interface PatternOptions {
  /** Default: free space. */
  readonly ground?: Ground;
  /** Default: the one given to the reconstruction. */
  readonly wheelsZ?: number;
  /** Default: the measurement's step, with θ 0–180° in free space and 0–90° over a ground. */
  readonly grid?: Grid;
  /** Whether `eqc` adds `error95`, and over a ground `total95`. Default true. */
  readonly errorBars?: boolean;
}

/** The vehicle's radiation, recovered from a truncated scan. */
export interface Reconstruction {
  readonly method: MethodName;
  /** The vehicle in free space. */
  readonly waves: SphericalWaves;
  /** The box that was given or chosen. */
  readonly vehicleBox: Box;
  readonly diagnostics: Diagnostics;
  readonly warnings: readonly Warning[];
  /** Whether a slip stands that error bars cannot allow for, so that no direction should be trusted. */
  readonly unsound?: boolean;
  /** The samples that were fitted: on a grid, with faulty rows mended or left out and the probe's leakage taken out. */
  readonly near?: NearField;
  /** Absent if `near` is in the vehicle's axes, as all else is. Else it is in the range's, and the vehicle stood so. */
  readonly nearPose?: Pose;
  /** The power radiated in free space, with its interval. */
  radiated(): RadiatedPower;
  /** Where the radiation seems to come from, in metres from the centre of the range: for one antenna, its place. */
  centre(): Vector3;
  /** The far field, with its phase referred to the centre of the range, or to the origin of a posed vehicle. */
  pattern(options?: PatternOptions): FarField;
}
