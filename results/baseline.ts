import { z } from 'zod';
import { InputError, type Warning } from '../core/errors.ts';
import { formatFrequency } from '../core/units.ts';
import { parseChecked } from '../formats/settings/problems.ts';
import { readText } from '../formats/text.ts';
import type { Outcome, ResultRow } from './outcome.ts';
import { RESULTS_FORMAT_VERSION } from './results-file.ts';

export const DEFAULT_BASELINE_TOLERANCE_DB = 0.5;

/** Under this level an ENL is rounding, which differs between machines. */
const ROUNDING_DB = -140;

const baselineRow = z.object({
  method: z.string(),
  ground: z.string(),
  frequencyHz: z.number(),
  enlDb: z.number(),
  enlComplexDb: z.number().optional(),
  scenario: z.string().optional(),
  floor: z.string().optional(),
});

const baselineFile = z.object({
  formatVersion: z.number().max(RESULTS_FORMAT_VERSION, 'is from a newer roadfield').optional(),
  results: z.array(baselineRow).min(1),
});

type BaselineRow = z.infer<typeof baselineRow>;

/** The rows of an earlier results.json. */
export interface Baseline {
  readonly path: string;
  readonly rows: readonly BaselineRow[];
}

export async function readBaseline(path: string): Promise<Baseline> {
  const content = readText(path);
  let data: unknown;
  try {
    data = JSON.parse(content);
  } catch (error) {
    throw new InputError(`${path}: a baseline is a results.json, and this is not JSON (${(error as Error).message})`);
  }
  return { path, rows: parseChecked(baselineFile, data, { label: path }).results };
}

const label = (row: BaselineRow): string =>
  `${row.method} over ${row.ground} at ${formatFrequency(row.frequencyHz)}${row.scenario ? ` in ${row.scenario}` : ''}`;

const listed = (rows: readonly BaselineRow[]): string =>
  rows.slice(0, 3).map(label).join('; ') + (rows.length > 3 ? `; and ${rows.length - 3} more` : '');

function judged(row: ResultRow, before: BaselineRow, toleranceDb: number): ResultRow {
  const worse = (['enlDb', 'enlComplexDb'] as const).flatMap((key) => {
    const was = before[key];
    if (was === undefined || row[key] <= Math.max(was, ROUNDING_DB) + toleranceDb) return [];
    return [`${key} rose from ${was.toFixed(2)} to ${row[key].toFixed(2)} dB`];
  });
  const baseline = { enlDb: before.enlDb, enlComplexDb: before.enlComplexDb };
  if (worse.length === 0) return { ...row, baseline };
  const cause = `worse than the baseline by more than ${toleranceDb} dB: ${worse.join(' and ')}`;
  return { ...row, baseline, pass: false, explanation: [row.explanation, cause].filter(Boolean).join('; ') };
}

export function checkTolerance(toleranceDb: number = DEFAULT_BASELINE_TOLERANCE_DB): void {
  if (!(toleranceDb >= 0)) throw new InputError(`the baseline's tolerance must be 0 dB or more, not ${toleranceDb}`);
}

/** The same outcomes, with each row failed whose ENL has risen by more than the tolerance. */
export function compareWithBaseline(
  outcomes: readonly Outcome[],
  { path, rows }: Baseline,
  toleranceDb: number = DEFAULT_BASELINE_TOLERANCE_DB,
): Outcome[] {
  checkTolerance(toleranceDb);
  // One scenario against one is the same test, whatever its file is called now.
  const byName = outcomes.length > 1 || new Set(rows.map((row) => row.scenario)).size > 1;
  const key = (row: BaselineRow): string => JSON.stringify([row.method, row.ground, row.frequencyHz.toPrecision(9)]);
  const alike = new Map<string, BaselineRow[]>();
  for (const row of rows) alike.set(key(row), [...(alike.get(key(row)) ?? []), row]);
  const unused = new Set(rows);
  const compared = outcomes.map((outcome) => {
    const fresh: ResultRow[] = [];
    const results = outcome.results.map((row) => {
      const before = alike
        .get(key(row))
        ?.find(
          ({ scenario = row.scenario, floor = row.floor }) =>
            floor === row.floor && (!byName || scenario === row.scenario),
        );
      if (before) unused.delete(before);
      else fresh.push(row);
      return before ? judged(row, before, toleranceDb) : row;
    });
    const warnings: Warning[] = [...outcome.warnings];
    if (fresh.length > 0) warnings.push({ code: 'not-in-baseline', message: `the baseline lacks ${listed(fresh)}` });
    return { ...outcome, results, warnings };
  });
  if (unused.size === rows.length) {
    throw new InputError(
      `${path}: no row of the baseline matches this run, so it checks nothing. It has ${listed(rows)}. This run has ${listed(outcomes.flatMap((outcome) => outcome.results))}`,
    );
  }
  if (unused.size > 0) {
    const message = `this run lacks what the baseline has: ${listed([...unused])}`;
    compared[0].warnings.push({ code: 'baseline-row-not-run', message });
  }
  return compared;
}
