import { join } from 'node:path';
import { InputError, type Warning } from '../core/errors.ts';
import { checkLimit, WORK_LIMITS } from '../core/limits.ts';
import { writeEach } from '../formats/output.ts';
import { SPOOLED_LIMITS, Spool } from '../formats/spool.ts';
import { checkFieldOutput, writeFields } from '../formats/write.ts';
import type { FigureSheet } from '../results/figures.ts';
import type { Outcome } from '../results/outcome.ts';
import type { Assessed } from './figures/assess.ts';
import { figureInputs } from './figures/options.ts';
import { checkFigureOutputs, type FiguresPlan, planFigures } from './figures/plan.ts';
import { sheetOf, writeSheet } from './figures/sheet.ts';
import { allowingFor, type Failure } from './stream/failures.ts';
import type { Piece, Product } from './stream/frequency.ts';
import { journalBeside } from './stream/journal.ts';
import { type Job, runInMemory, runStreamed } from './stream/run.ts';
import { listScans } from './stream/scans.ts';
import type { TransformSummary } from './summary.ts';
import type { TransformFileOptions } from './transform-file-options.ts';

export type { TransformFileOptions };

export interface TransformedFile {
  /** One for each frequency and port; none with `stream`. */
  readonly results: readonly Assessed[];
  /** What was chosen and found for each, as `transform --json` gives it. */
  readonly summaries: readonly TransformSummary[];
  /** With `stream`: the scans that could not be transformed, and are missing from all that was written. */
  readonly failures: readonly Failure[];
  /** With a calibration, several ports, a specification or a workbook. */
  readonly figures?: FigureSheet;
  /** What the report shows, if one was asked for; not with `stream`. */
  readonly outcome?: Outcome;
  readonly files: readonly string[];
  readonly warnings: readonly Warning[];
}

async function writeOutput(path: string, products: readonly Product[]): Promise<Warning[]> {
  if (products[0].pattern)
    return writeFields(
      path,
      products.flatMap(({ pattern }) => pattern ?? []),
    );
  const { writeWaves } = await import('../formats/convert.ts');
  await writeWaves(
    path,
    products.flatMap(({ waves }) => waves ?? []),
  );
  return [];
}

function checkPatternSize(scans: number, { stepDeg, ground, stream }: TransformFileOptions): void {
  if (stepDeg === undefined || scans === 1 || !(stepDeg > 0)) return;
  const directions = scans * ((ground === undefined ? 180 : 90) / stepDeg + 1) * (360 / stepDeg);
  const limit = stream ? SPOOLED_LIMITS.samples : WORK_LIMITS.directions;
  checkLimit(`${scans} patterns at a step of ${stepDeg}° have`, directions, limit, 'directions');
}

async function jobOf(paths: readonly string[], options: TransformFileOptions, plan?: FiguresPlan): Promise<Job> {
  const {
    out,
    report,
    read: _read,
    onProgress: _say,
    onAdvance: _show,
    workbook: _book,
    junit: _junit,
    ...rest
  } = options;
  // The waves themselves, which a coarse pattern could not give back.
  const output = out && /\.sph(\.gz)?$/i.test(out) && options.ground === undefined ? 'waves' : 'pattern';
  const reportOn = report && (await import('./report.ts')).measurementName(paths);
  return { options: rest, plan, output: out === undefined ? undefined : output, reportOn };
}

/** Puts the frequencies together, and writes all that was asked for. */
async function finish(
  paths: readonly string[],
  pieces: readonly Piece[],
  plan: FiguresPlan | undefined,
  earlier: readonly Warning[],
  options: TransformFileOptions,
): Promise<Omit<TransformedFile, 'results'>> {
  const { out, report } = options;
  const products = pieces.flatMap((piece) => piece.products).sort((a, b) => a.index - b.index);
  const failures = pieces.flatMap((piece) => piece.failures);
  if (products.length === 0) throw new (failures[0].badInput ? InputError : Error)(failures[0].message);
  const warnings = [
    ...failures.map(({ message }) => ({ code: 'scan-failed', message: `${message}. This scan is left out` })),
    ...[earlier, ...[...products, ...pieces].map((each) => each.warnings)].flat(),
  ];
  const figures =
    plan &&
    allowingFor(
      failures,
      sheetOf(
        pieces.flatMap(({ record }) => record ?? []),
        plan,
      ),
    );
  const files = out === undefined ? [] : [out];
  let made: { outcome: Outcome; files: string[]; warnings: readonly Warning[] } | undefined;
  await writeEach(
    async () => out !== undefined && warnings.push(...(await writeOutput(out, products))),
    async () => {
      if (!report) return;
      options.onProgress?.('writing the report');
      const parts = products.flatMap(({ reportPart }) => reportPart ?? []);
      made = await (await import('./report.ts')).reportMeasurement(
        paths,
        parts,
        [...warnings],
        { ...options, report },
        figures,
      );
      files.push(...made.files);
    },
    async () => figures && files.push(...(await writeSheet(figures, options, warnings))),
  );
  return {
    summaries: products.map(({ summary }) => summary),
    failures,
    ...(figures && { figures }),
    ...(made && !options.stream && { outcome: made.outcome }),
    files,
    warnings: [...warnings, ...(made?.warnings ?? [])],
  };
}

async function transformAll(
  paths: readonly string[],
  options: TransformFileOptions,
  spool?: Spool,
): Promise<TransformedFile> {
  const { out, read, report, workbook, junit, stream } = options;
  const warnings: Warning[] = [];
  const onWarning = (warning: Warning): void => {
    warnings.push(warning);
    read?.onWarning?.(warning);
  };
  const scans = await listScans(paths, { ...read, onWarning }, spool);
  checkPatternSize(scans.length, options);
  const heads = scans.map(({ head }) => head);
  const plan = await planFigures(heads, options);
  warnings.push(...(plan?.warnings ?? []));
  const job = await jobOf(paths, options, plan);
  if (!stream || scans.length === 1) {
    const { pieces, results } = await runInMemory(scans, job, options.onProgress);
    return { results: stream ? [] : results, ...(await finish(paths, pieces, plan, warnings, options)) };
  }
  const several = heads.some(({ frequencyHz }) => frequencyHz !== heads[0].frequencyHz);
  const journal = several
    ? journalBeside([out, report && join(report.dir, 'report.html'), workbook, junit])
    : undefined;
  const pieces = await runStreamed(scans, job, journal, several ? options.onAdvance : undefined);
  spool?.close();
  if (pieces.every(({ products }) => products.length === 0)) journal?.remove();
  const finished = await finish(paths, pieces, plan, warnings, options);
  journal?.remove();
  return { results: [], ...finished };
}

/**
 * Transforms every frequency and port of one or more near-field files. Unless it is to `stream`, nothing is written
 * before all of them have succeeded.
 */
export async function transformFile(
  input: string | readonly string[],
  options: TransformFileOptions = {},
): Promise<TransformedFile> {
  const { out, report, junit } = options;
  const paths = [input].flat();
  const job = async (): Promise<TransformedFile> => {
    if (out !== undefined) checkFieldOutput(out, [...paths, ...figureInputs(options)]);
    checkFigureOutputs(options, paths);
    if (report) await (await import('./report.ts')).checkReport(report);
    const spool = options.stream ? new Spool() : undefined;
    return transformAll(paths, options, spool).finally(() => spool?.close());
  };
  return junit === undefined ? job() : (await import('../reports/junit-guard.ts')).withErroredJunit(junit, job);
}
