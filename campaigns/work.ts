import type { CaseInput, CaseOutcome } from './outcome.ts';
import type { PlannedCase } from './plan/cases.ts';

/** The cases that are left to do, as threads and a queue both see them. */
export interface Work {
  /** Cases that share a plan, in the order in which to take them. */
  readonly groups: readonly (readonly PlannedCase[])[];
  readonly signal: AbortSignal;
  inputOf(one: PlannedCase): CaseInput;
  /** Resolves once the outcome is safe on disk. */
  finish(one: PlannedCase, outcome: CaseOutcome): Promise<void>;
  say(message: string): void;
}
