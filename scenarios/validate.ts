import { access, constants, mkdir, readFile, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, type Warning } from '../core/errors.ts';
import { checkOutput, writeAtomically, writeEach } from '../formats/output.ts';
import { parseChecked } from '../formats/settings/problems.ts';
import { loadBranding } from '../reports/branding.ts';
import { renderJunit } from '../reports/junit.ts';
import { withErroredJunit } from '../reports/junit-guard.ts';
import type { WrittenReport } from '../reports/publish.ts';
import { writeReport } from '../reports/write.ts';
import { checkTolerance, compareWithBaseline, readBaseline } from '../results/baseline.ts';
import type { Outcome } from '../results/outcome.ts';
import { writeResults } from '../results/results-file.ts';
import { DEFAULT_SCENARIO } from './load/builtins.ts';
import { namedFiles } from './load/files.ts';
import { loadScenario } from './load/scenario.ts';
import { checkRunnable, type RunOptions, runScenario } from './run/scenario.ts';
import { type Limits, limits as limitsSchema } from './schema/methods.ts';
import type { Scenario } from './schema/scenario.ts';

export interface ValidateOptions extends Omit<RunOptions, 'rowsOnly'> {
  /** The folder for the results; it is made if need be. */
  readonly out: string;
  /** Whether to print report.pdf. Default true. */
  readonly pdf?: boolean;
  /** In place of each scenario's own limits for these methods. */
  readonly limits?: Limits;
  /** An earlier results.json. A row fails when it is worse than there. */
  readonly baseline?: string;
  /** How much worse it may be. Default 0.5. */
  readonly baselineToleranceDb?: number;
}

export interface Validation {
  /** Whether every row of every scenario passed. */
  readonly pass: boolean;
  readonly outcomes: readonly Outcome[];
  /** The paths written. With no `pdf` where one was asked for, a warning says why. */
  readonly files: { readonly results: string; readonly junit: string; readonly html: string; readonly pdf?: string };
  /** Those of the outcomes and of the report. */
  readonly warnings: readonly Warning[];
}

/** Loads all before running any. Two files of one name go by their paths, so that their rows can be told apart. */
async function loadAll(given: readonly (string | Scenario)[], limits: Limits): Promise<Scenario[]> {
  const loaded: Scenario[] = [];
  for (const entry of given) loaded.push(typeof entry === 'string' ? await loadScenario(entry) : entry);
  const names = loaded.map(({ name }, i) => {
    const entry = given[i];
    return typeof entry === 'string' && loaded.some((other, j) => j !== i && other.name === name) ? entry : name;
  });
  const twice = names.find((name, i) => names.indexOf(name) < i);
  if (twice) throw new InputError(`the scenario ${twice} is given twice`);
  return loaded.map((scenario, i) => ({ ...scenario, name: names[i], limits: { ...scenario.limits, ...limits } }));
}

/** Fails before the long part if the results could not be written, or would replace what they are made from. */
async function prepareFolder(out: string, inputs: readonly string[]): Promise<void> {
  try {
    await mkdir(out, { recursive: true });
    await access(out, constants.W_OK);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'EEXIST' || code === 'ENOTDIR' ? 'a file stands in its place' : message;
    throw new InputError(`${out}: the results cannot go in this folder: ${cause}`);
  }
  for (const name of ['results.json', 'junit.xml', 'report.html', 'report.pdf']) {
    checkOutput(join(out, name), inputs);
  }
}

/** The baseline may be the last run's results.json in the same folder, which this run is about to replace. */
async function keepBaseline(baseline: string, results: string, copy: string): Promise<Warning[]> {
  if ((await realpath(baseline)) !== (await realpath(results).catch(() => undefined))) return [];
  await writeAtomically(copy, await readFile(baseline));
  const message = `this run replaced its baseline, ${baseline}; the earlier figures are now in ${copy}`;
  return [{ code: 'baseline-replaced', message }];
}

async function run(given: readonly (string | Scenario)[], options: ValidateOptions): Promise<Validation> {
  const { out, pdf = true, baselineToleranceDb, onProgress } = options;
  const limits = parseChecked(limitsSchema, options.limits ?? {}, { label: 'limits' });
  const loaded = await loadAll(given.length > 0 ? given : [DEFAULT_SCENARIO], limits);
  if (limits.external !== undefined && !options.external) {
    throw new InputError('a limit for external needs the program to grade: give it with --external');
  }
  for (const scenario of loaded) {
    checkRunnable(scenario, options);
    await loadBranding(scenario.report);
  }
  checkTolerance(baselineToleranceDb);
  const baseline = options.baseline === undefined ? undefined : await readBaseline(options.baseline);
  await prepareFolder(out, [
    ...given.filter((entry) => typeof entry === 'string'),
    ...loaded.flatMap(namedFiles).map((file) => file.path),
    ...loaded.flatMap(({ report }) => report.template ?? []),
  ]);

  let outcomes: Outcome[] = [];
  const seconds = new Map<string, number>();
  for (const scenario of loaded) {
    const startMs = performance.now();
    outcomes.push(await runScenario(scenario, options));
    seconds.set(scenario.name, (performance.now() - startMs) / 1000);
  }
  if (baseline) outcomes = compareWithBaseline(outcomes, baseline, baselineToleranceDb);

  onProgress?.(pdf ? 'writing the report and its PDF' : 'writing the report');
  const [results, junit] = [join(out, 'results.json'), join(out, 'junit.xml')];
  const kept = baseline ? await keepBaseline(baseline.path, results, join(out, 'baseline.json')) : [];
  const rows = outcomes.flatMap((outcome) => outcome.results);
  let written!: WrittenReport;
  await writeEach(
    () => writeResults(results, outcomes),
    async () => {
      written = await writeReport(outcomes, out, { pdf });
    },
    () => writeAtomically(junit, renderJunit(rows, seconds)),
  );
  const { warnings, ...report } = written;
  const own = outcomes.flatMap(({ name, warnings }) =>
    warnings.map(({ code, message }) => ({ code, message: outcomes.length > 1 ? `${name}: ${message}` : message })),
  );
  const files = { results, junit, ...report };
  return { pass: rows.every((row) => row.pass), outcomes, files, warnings: [...own, ...kept, ...warnings] };
}

/**
 * Runs scenarios, given as files, built-ins' names or loaded, and writes results.json, junit.xml and the report. With
 * none it runs the paper's experiment.
 */
export async function validate(
  scenarios: string | Scenario | readonly (string | Scenario)[],
  options: ValidateOptions,
): Promise<Validation> {
  return withErroredJunit(join(options.out, 'junit.xml'), () => run([scenarios].flat(), options));
}
