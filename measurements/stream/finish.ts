import { InputError, type Warning } from '../../core/errors.ts';
import { writeEach } from '../../formats/output.ts';
import type { FigureSheet } from '../../results/figures.ts';
import type { Outcome } from '../../results/outcome.ts';
import { wantsCurrents } from '../currents/options.ts';
import type { Assessed } from '../figures/assess.ts';
import type { FiguresPlan } from '../figures/plan.ts';
import { sheetOf, writeSheet } from '../figures/sheet.ts';
import type { TransformSummary } from '../summary.ts';
import type { TransformFileOptions } from '../transform-file-options.ts';
import { allowingFor, type Failure } from './failures.ts';
import type { Piece } from './frequency.ts';
import { writeOutput } from './output.ts';
import type { Workers } from './workers.ts';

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

/** What was known before any scan was transformed. */
export interface Run {
  readonly paths: readonly string[];
  readonly options: TransformFileOptions;
  readonly plan?: FiguresPlan;
  readonly warnings: readonly Warning[];
  readonly startMs: number;
}

/** Puts the frequencies together, and writes all that was asked for. */
export async function finish(
  { paths, options, plan, warnings: earlier, startMs }: Run,
  pieces: readonly Piece[],
  workers?: Workers,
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
    async () => out !== undefined && warnings.push(...(await writeOutput(out, products, workers))),
    // A report needs their memory.
    async () => workers?.close(),
    async () => {
      if (!wantsCurrents(options)) return;
      const { writeCurrents } = await import('../currents/write.ts');
      const written = await writeCurrents(
        products.flatMap(({ radiating }) => radiating ?? []),
        options,
      );
      files.push(...written.files);
      warnings.push(...written.warnings);
    },
    async () => {
      if (!report) return;
      options.onProgress?.('writing the report');
      const parts = products.flatMap(({ reportPart }) => reportPart ?? []);
      made = await (await import('../report.ts')).reportMeasurement(
        paths,
        parts,
        [...warnings],
        { ...options, report },
        figures,
      );
      files.push(...made.files);
    },
    async () =>
      figures && files.push(...(await writeSheet(figures, options, warnings, (performance.now() - startMs) / 1000))),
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
