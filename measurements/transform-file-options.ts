import type { ReadOptions } from '../formats/read.ts';
import type { ReportSettings } from '../results/outcome.ts';
import type { CurrentsOptions } from './currents/options.ts';
import type { FiguresOptions } from './figures/options.ts';
import type { TransformOptions } from './transform.ts';

/** How far a measurement of several frequencies has come. All counts are of frequencies. */
export interface TransformProgress {
  readonly total: number;
  /** With those that an earlier run had finished and those that failed. */
  readonly done: number;
  readonly reused: number;
  /** Those at which a scan failed. */
  readonly failed: number;
  /** Absent until a frequency has been computed. */
  readonly secondsLeft?: number;
}

export interface TransformFileOptions extends TransformOptions, FiguresOptions, CurrentsOptions {
  /** Where the pattern is written, in the format that its ending names. */
  readonly out?: string;
  readonly read?: ReadOptions;
  /** Writes report.html and report.pdf into `dir`. */
  readonly report?: ReportSettings & { readonly dir: string; readonly pdf?: boolean };
  /** The report's trusted region is where `total95`, or in free space `error95`, is at least this far under the peak. Default −30. */
  readonly toleranceDb?: number;
  readonly onProgress?: (message: string) => void;
  /**
   * Works as the command does, on a file of any size: the memory stays flat, the frequencies share out the cores, a scan
   * that fails is put in `failures` while the rest go on, and a run that was stopped resumes. `results` is then empty.
   */
  readonly stream?: boolean;
  /** With `stream`, and more than one frequency. It is first called before any thread starts. */
  readonly onAdvance?: (progress: TransformProgress) => void;
}
