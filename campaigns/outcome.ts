import { z } from 'zod';
import type { Warning } from '../core/errors.ts';
import type { Budget, ResultRow } from '../results/outcome.ts';
import type { InputFile } from '../results/provenance.ts';

/** What a thread needs to run one case. */
export interface CaseInput {
  /** The scenario as it would be written. */
  readonly document: unknown;
  readonly name: string;
  readonly folder: string;
  readonly plan: string;
  readonly files: readonly InputFile[];
}

export interface CaseNumbers {
  readonly results: readonly ResultRow[];
  readonly warnings: readonly Warning[];
  readonly budgets: readonly Budget[];
}

export interface CaseFailure {
  readonly error: string;
  /** Whether the cause lies in the scenario or its files. */
  readonly badInput: boolean;
  /** The worker that it failed on, as its host and process. */
  readonly worker?: string;
}

export type CaseOutcome = CaseNumbers | CaseFailure;

const row = z.object({
  method: z.string(),
  ground: z.string(),
  frequencyHz: z.number(),
  enlDb: z.number(),
  enlComplexDb: z.number(),
  pass: z.boolean(),
  scenario: z.string(),
  floor: z.string(),
});

const numbers = z.object({
  results: z.array(row),
  warnings: z.array(z.object({ code: z.string(), message: z.string() })),
  budgets: z.array(z.object({})),
});

const failure = z.object({ error: z.string(), badInput: z.boolean(), worker: z.string().optional() });

/** Reads an outcome that comes from a disk or another machine. Undefined if it is damaged. */
export function parseOutcome(json: string): CaseOutcome | undefined {
  let data: unknown;
  try {
    data = JSON.parse(json);
  } catch {
    return undefined;
  }
  if (!numbers.safeParse(data).success) return failure.safeParse(data).data;
  // Not zod's copy, which has only the keys that were checked.
  const { results, warnings, budgets } = data as CaseNumbers;
  return { results, warnings, budgets };
}
