import { InputError, type Warning } from '../../core/errors.ts';
import { formatFrequency } from '../../core/units.ts';
import type { SolverOptions } from '../../fullwave/nec2c/run.ts';
import { gainChanges } from '../../results/gain-change.ts';
import type { FrequencyOutcome, Outcome, ResultRow } from '../../results/outcome.ts';
import { provenanceOf, VERSION } from '../../results/provenance.ts';
import type { ExternalTransform, TransformFunction } from '../external/transform.ts';
import { namedFiles } from '../load/files.ts';
import { asDocument } from '../schema/defaults.ts';
import { EXTERNAL } from '../schema/methods.ts';
import type { Scenario } from '../schema/scenario.ts';
import { inScenario, testPointAt } from '../test-point.ts';
import { vehiclesOf } from '../vehicles/choose.ts';
import { type FrequencyRun, runFrequency } from './frequency.ts';
import { gatherWarnings, scenarioWarnings } from './warnings.ts';

export interface RunOptions {
  /** Other software, graded as the method `external`. A bare function gives the free-space pattern. */
  readonly external?: ExternalTransform | TransformFunction;
  /** How nec2c is run, for `fullWave` and `vehicle.body`. */
  readonly solver?: SolverOptions;
  /** Keeps no patterns and hashes no file: enough for `results`, `budgets` and `warnings`, but not for a report. */
  readonly rowsOnly?: boolean;
  /** Called with a line of text before each step. */
  readonly onProgress?: (message: string) => void;
}

/** Higher for a frequency that is more worth a look: one that fails, is nearest its limit, or has the highest ENL. */
function concern(rows: readonly ResultRow[]): number {
  const graded = rows.filter((row) => row.limitDb !== undefined);
  const worst = Math.max(...(graded.length > 0 ? graded : rows).map((row) => row.enlDb - (row.limitDb ?? 0)));
  return worst + (rows.every((row) => row.pass) ? 0 : 1000);
}

function seedsOf({ impairments, budget, seed, sources = [] }: Scenario): Record<string, number> {
  const clouds = sources.flatMap((source, i) => ('seed' in source ? [[`sources[${i}]`, source.seed]] : []));
  return { ...((impairments || budget) && { scenario: seed }), ...Object.fromEntries(clouds) };
}

/** Refuses a scenario that is there to grade other software when there is none. */
export function checkRunnable(scenario: Scenario, { external }: RunOptions): void {
  if (external || !scenario.methods.includes(EXTERNAL)) return;
  throw new InputError(
    `${scenario.name}: methods has "external", so the program to grade must be given with --external`,
  );
}

/**
 * Emulates, reconstructs and grades. Every frequency has its rows; to bound the memory, only the first, the last and
 * the worst keep their patterns.
 */
export async function runScenario(scenario: Scenario, options: RunOptions = {}): Promise<Outcome> {
  checkRunnable(scenario, options);
  const { name, description, frequency, window, paper } = scenario;
  const { rowsOnly = false, onProgress, solver } = options;
  const external = typeof options.external === 'function' ? { transform: options.external } : options.external;
  const provenance = rowsOnly
    ? { version: VERSION, settings: '', seeds: {}, inputs: [] }
    : await inScenario(name, () => provenanceOf(asDocument(scenario), namedFiles(scenario), seedsOf(scenario)));

  const vehicles = vehiclesOf(scenario, true);
  const runs: Omit<FrequencyRun, 'outcome'>[] = [];
  const warnings = new Map<number, readonly Warning[]>();
  const changes = [];
  const kept: { first?: FrequencyOutcome; worst?: FrequencyOutcome; last?: FrequencyOutcome } = {};
  let highest = -Infinity;
  for (const [i, hz] of frequency.entries()) {
    const place = frequency.length > 1 ? `${name}, ${formatFrequency(hz)}` : name;
    const counter = frequency.length > 1 ? ` (${i + 1} of ${frequency.length})` : '';
    const testPoint = testPointAt(scenario, hz, (message) => onProgress?.(`${place}${counter}: ${message}`), solver);
    const { outcome, ...run } = await inScenario(place, () =>
      runFrequency(testPoint, vehicles, { external, keepsPatterns: !rowsOnly }),
    );
    runs.push(run);
    warnings.set(hz, run.warnings);
    if (rowsOnly) continue;
    if (paper === 'gain-change') changes.push(...gainChanges(outcome, window));
    kept.first ??= outcome;
    kept.last = outcome;
    if (concern(run.rows) > highest) [kept.worst, highest] = [outcome, concern(run.rows)];
  }

  const results = runs.flatMap((run) => run.rows);
  const { setup } = runs[0];
  return {
    name,
    ...(description && { description }),
    reference: runs.some((run) => run.fullWave) ? 'full-wave' : 'analytic',
    ...(paper && { paper }),
    setup,
    window,
    toleranceDb: scenario.tolerance,
    results,
    frequencies: [...new Set([kept.first, kept.worst, kept.last])].filter((outcome) => outcome !== undefined),
    budgets: runs.flatMap((run) => run.budgets),
    ...(changes.length > 0 && { gainChanges: changes }),
    warnings: [...scenarioWarnings(scenario, setup, results), ...gatherWarnings(warnings)],
    report: scenario.report,
    provenance,
  };
}
