import { writeAtomically } from '../formats/output.ts';
import type { Outcome, ResultRow } from './outcome.ts';

/** Raised only when a reader of the older form would misread the newer. */
export const RESULTS_FORMAT_VERSION = 1;

/** Writes rows, with any further top-level keys. Nothing in it depends on the time or the machine's paths. */
export async function writeResultsFile(
  path: string,
  results: readonly ResultRow[],
  extra: Readonly<Record<string, unknown>> = {},
): Promise<void> {
  const pass = results.every((row) => row.pass);
  const content = { formatVersion: RESULTS_FORMAT_VERSION, pass, results, ...extra };
  const finite = (key: string, value: unknown): unknown => {
    // JSON would write null, and hide it.
    if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`${key} came out as ${value}`);
    return value;
  };
  await writeAtomically(path, `${JSON.stringify(content, finite, 2)}\n`);
}

/** The results.json of `validate`. */
export async function writeResults(path: string, outcomes: readonly Outcome[]): Promise<void> {
  const gathered = <T>(pick: (outcome: Outcome) => readonly T[]): T[] =>
    outcomes.flatMap((outcome) => pick(outcome).map((entry) => ({ scenario: outcome.name, ...entry })));
  await writeResultsFile(
    path,
    outcomes.flatMap((outcome) => outcome.results),
    {
      budgets: gathered((outcome) => outcome.budgets),
      gainChanges: gathered((outcome) => outcome.gainChanges ?? []),
      warnings: gathered((outcome) => outcome.warnings),
      provenance: gathered(({ reference, window, provenance }) => [{ reference, window, ...provenance }]),
    },
  );
}
