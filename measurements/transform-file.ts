import { InputError, type Warning } from '../core/errors.ts';
import { formatFrequency } from '../core/units.ts';
import type { ReadOptions } from '../formats/read.ts';
import { checkFieldOutput, writeFields } from '../formats/write.ts';
import type { FigureSheet } from '../results/figures.ts';
import type { Outcome, ReportSettings } from '../results/outcome.ts';
import { type Assessed, assessAll } from './figures/assess.ts';
import { type FiguresOptions, figureInputs } from './figures/options.ts';
import { calibrated, checkFigureOutputs, planFigures } from './figures/plan.ts';
import { sheetOf, writeSheet } from './figures/sheet.ts';
import { readMeasurement } from './read-scans.ts';
import { type Transformed, type TransformOptions, transform } from './transform.ts';

export interface TransformFileOptions extends TransformOptions, FiguresOptions {
  /** Where the pattern is written, in the format that its ending names. */
  readonly out?: string;
  readonly read?: ReadOptions;
  /** Writes report.html and report.pdf into `dir`. */
  readonly report?: ReportSettings & { readonly dir: string; readonly pdf?: boolean };
  /** The report's trusted region is where `total95`, or in free space `error95`, is at least this far under the peak. Default −30. */
  readonly toleranceDb?: number;
  readonly onProgress?: (message: string) => void;
}

export interface TransformedFile {
  /** One for each frequency and port. */
  readonly results: readonly Assessed[];
  /** With a calibration, several ports, a specification or a workbook. */
  readonly figures?: FigureSheet;
  /** What the report shows, if one was asked for. */
  readonly outcome?: Outcome;
  readonly files: readonly string[];
  readonly warnings: readonly Warning[];
}

async function writePatterns(path: string, results: readonly Transformed[]): Promise<Warning[]> {
  if (!/\.sph(\.gz)?$/i.test(path) || results[0].ground) {
    return writeFields(
      path,
      results.map(({ pattern }) => pattern),
    );
  }
  // The waves themselves, which a coarse pattern could not give back.
  const { writeWaves } = await import('../formats/convert.ts');
  await writeWaves(
    path,
    results.map(({ reconstruction }) => reconstruction.waves),
  );
  return [];
}

/** Transforms every frequency and port of one or more near-field files. Nothing is written unless all of them succeed. */
export async function transformFile(
  input: string | readonly string[],
  options: TransformFileOptions = {},
): Promise<TransformedFile> {
  const { out, read, report, onProgress } = options;
  const paths = [input].flat();
  if (out !== undefined) checkFieldOutput(out, [...paths, ...figureInputs(options)]);
  checkFigureOutputs(options, paths);
  const reporting = report && (await import('./report.ts'));
  if (report && reporting) await reporting.checkReport(report);
  const warnings: Warning[] = [];
  const onWarning = (warning: Warning): void => {
    warnings.push(warning);
    read?.onWarning?.(warning);
  };
  const scans = await readMeasurement(paths, { ...read, onWarning });
  const plan = await planFigures(
    scans.map(({ near }) => near),
    options,
  );
  warnings.push(...(plan?.warnings ?? []));
  const transformed: Transformed[] = [];
  for (const [i, { path, near }] of scans.entries()) {
    const place = `${formatFrequency(near.frequencyHz)}${near.port === undefined ? '' : `, port ${near.port}`}`;
    const at = scans.length > 1 ? `at ${place}: ` : '';
    if (at) onProgress?.(`${place} (${i + 1} of ${scans.length})`);
    const result = await transform(calibrated(near, plan), options).catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(`${path}: ${at}${error.message}`, { cause: error }) : error;
    });
    transformed.push(result);
    warnings.push(...result.warnings.map(({ code, message }) => ({ code, message: at + message })));
  }
  const assessed = plan && (await assessAll(transformed, plan, options));
  const results = assessed?.results ?? transformed;
  const figures = plan && assessed && sheetOf(assessed.records, plan);
  warnings.push(...(assessed?.warnings ?? []));
  if (out !== undefined) warnings.push(...(await writePatterns(out, results)));
  if (report) onProgress?.('writing the report');
  const made =
    report && (await reporting?.reportMeasurement(paths, results, warnings, { ...options, report }, figures));
  const sheets = figures ? await writeSheet(figures, options, warnings) : [];
  return {
    results,
    ...(figures && { figures }),
    ...(made && { outcome: made.outcome }),
    files: [...(out === undefined ? [] : [out]), ...(made?.files ?? []), ...sheets],
    warnings: [...warnings, ...(made?.warnings ?? [])],
  };
}
