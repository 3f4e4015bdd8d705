// What each thread of a sweep or a worker runs.
import { InputError } from '../../core/errors.ts';
import { dropIdlePlans, planBytes } from '../../core/plan-cache.ts';
import { parseScenario } from '../../scenarios/load/scenario.ts';
import { runScenario } from '../../scenarios/run/scenario.ts';
import type { CaseInput, CaseOutcome } from '../outcome.ts';

/** Left alone, V8 lets several times this pile up in each thread before it collects. */
const MOST_DROPPED_BYTES = 2 ** 23;

let lastPlan: string | undefined;
let droppedBytes = 0;

/** Cases that share a plan come together, so a plan that was passed over will not be wanted again. */
function turnTo(plan: string): void {
  if (plan === lastPlan) return;
  lastPlan = plan;
  const held = planBytes();
  dropIdlePlans();
  droppedBytes += held - planBytes();
  if (droppedBytes < MOST_DROPPED_BYTES) return;
  droppedBytes = 0;
  globalThis.gc?.();
}

async function outcomeOf({ document, name, folder }: CaseInput): Promise<CaseOutcome> {
  try {
    const scenario = parseScenario(document, { label: '', name, folder });
    const { results, warnings, budgets } = await runScenario(scenario, { rowsOnly: true });
    return { results, warnings, budgets };
  } catch (error) {
    return { error: error instanceof Error ? error.message : String(error), badInput: error instanceof InputError };
  }
}

/** The outcome as JSON, which is how it is stored and sent: so it is the same whichever way it came. */
export default async function runCase(input: CaseInput): Promise<string> {
  turnTo(input.plan);
  return JSON.stringify(await outcomeOf(input), (key, value: unknown) => {
    if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`${key} came out as ${value}`);
    if (typeof value !== 'string') return value;
    // A message names a file as the scenario does, and not by where this machine keeps it.
    return input.files.reduce((text, { name, path }) => text.replaceAll(path, () => name), value);
  });
}
