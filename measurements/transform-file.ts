import { join } from 'node:path';
import type { Warning } from '../core/errors.ts';
import { checkLimit, WORK_LIMITS } from '../core/limits.ts';
import { SPOOLED_LIMITS, Spool } from '../formats/spool.ts';
import { checkFieldOutput } from '../formats/write.ts';
import { checkCurrentsOutputs, wantsCurrents } from './currents/options.ts';
import { figureInputs } from './figures/options.ts';
import { checkFigureOutputs, type FiguresPlan, planFigures } from './figures/plan.ts';
import { probeFiles } from './probes.ts';
import { finish, type TransformedFile } from './stream/finish.ts';
import { journalBeside } from './stream/journal.ts';
import { type Job, runInMemory, runStreamed } from './stream/run.ts';
import { listScans } from './stream/scans.ts';
import { workersFor } from './stream/workers.ts';
import type { TransformFileOptions } from './transform-file-options.ts';

export type { TransformedFile, TransformFileOptions };

function checkPatternSize(scans: number, { stepDeg, ground, stream }: TransformFileOptions): void {
  if (stepDeg === undefined || scans === 1 || !(stepDeg > 0)) return;
  const directions = scans * ((ground === undefined ? 180 : 90) / stepDeg + 1) * (360 / stepDeg);
  const limit = stream ? SPOOLED_LIMITS.samples : WORK_LIMITS.directions;
  checkLimit(`${scans} patterns at a step of ${stepDeg}° have`, directions, limit, 'directions');
}

/** The options that change no frequency's result. */
const ABOUT_FILES = ['out', 'report', 'workbook', 'junit', 'currents', 'huygens', 'read', 'onProgress', 'onAdvance'];

async function jobOf(paths: readonly string[], options: TransformFileOptions, plan?: FiguresPlan): Promise<Job> {
  const { out, report } = options;
  const own = Object.fromEntries(Object.entries(options).filter(([key]) => !ABOUT_FILES.includes(key)));
  // The waves themselves, which a coarse pattern could not give back.
  const output = out && /\.sph(\.gz)?$/i.test(out) && options.ground === undefined ? 'waves' : 'pattern';
  const reportOn = report && (await import('./report.ts')).measurementName(paths);
  return {
    options: own,
    plan,
    output: out === undefined ? undefined : output,
    reportOn,
    currents: wantsCurrents(options),
  };
}

async function transformAll(
  paths: readonly string[],
  options: TransformFileOptions,
  spool?: Spool,
): Promise<TransformedFile> {
  const { out, read, report, workbook, junit, stream } = options;
  const startMs = performance.now();
  const warnings: Warning[] = [];
  const onWarning = (warning: Warning): void => {
    warnings.push(warning);
    read?.onWarning?.(warning);
  };
  const scans = await listScans(paths, { ...read, onWarning }, spool);
  spool?.seal();
  checkPatternSize(scans.length, options);
  const heads = scans.map(({ head }) => head);
  if (options.vehicleBox && wantsCurrents(options)) {
    const highestHz = Math.max(...heads.map(({ frequencyHz }) => frequencyHz));
    (await import('./currents/write.ts')).checkCurrentsSize(options, options.vehicleBox, highestHz);
  }
  const plan = await planFigures(heads, options);
  warnings.push(...(plan?.warnings ?? []));
  const job = await jobOf(paths, options, plan);
  const run = { paths, options, plan, warnings, startMs };
  if (!stream || scans.length === 1) {
    const { pieces, results } = await runInMemory(scans, job, options.onProgress);
    return { results: stream ? [] : results, ...(await finish(run, pieces)) };
  }
  const several = heads.some(({ frequencyHz }) => frequencyHz !== heads[0].frequencyHz);
  const journal = several
    ? journalBeside([out, report && join(report.dir, 'report.html'), workbook, junit])
    : undefined;
  const workers = await workersFor(heads, options);
  try {
    const pieces = await runStreamed(scans, job, workers, journal, several ? options.onAdvance : undefined);
    spool?.close();
    if (pieces.every(({ products }) => products.length === 0)) journal?.remove();
    const finished = await finish(run, pieces, workers);
    journal?.remove();
    return { results: [], ...finished };
  } finally {
    await workers.close();
  }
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
    const inputs = [...paths, ...figureInputs(options), ...probeFiles(options)];
    if (out !== undefined) checkFieldOutput(out, inputs);
    checkFigureOutputs(options, inputs);
    checkCurrentsOutputs(options, inputs);
    if (report) await (await import('./report.ts')).checkReport(report);
    const spool = options.stream ? new Spool() : undefined;
    return transformAll(paths, options, spool).finally(() => spool?.close());
  };
  return junit === undefined ? job() : (await import('../reports/junit-guard.ts')).withErroredJunit(junit, job);
}
