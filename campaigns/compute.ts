import { counted } from '../reports/text.ts';
import { groupByPlan, type PlannedCase } from './plan/cases.ts';
import type { QueueSettings } from './queue/dispatch.ts';
import { type CaseThread, openCaseThread } from './threads/case-thread.ts';
import { runLocally } from './threads/local.ts';
import type { Work } from './work.ts';

interface Means {
  readonly threads: number;
  /** Threads that are open already, to be used first. */
  readonly ready: readonly CaseThread[];
  readonly queue?: QueueSettings;
  readonly signal?: AbortSignal;
}

/** Shares the cases between the queue, if there is one, and this machine's threads. If one stops, so does the other. */
export async function compute(
  cases: readonly PlannedCase[],
  work: Omit<Work, 'groups' | 'signal'>,
  { threads, ready, queue, signal }: Means,
): Promise<void> {
  signal?.throwIfAborted();
  const stop = new AbortController();
  const share = (part: readonly PlannedCase[]): Work => ({ ...work, signal: stop.signal, groups: groupByPlan(part) });
  const kept = cases.filter((one) => !queue || one.startsSolver);
  const passOn = (): void => stop.abort(signal?.reason);
  signal?.addEventListener('abort', passOn);
  const unused = [...ready];
  const parts = [runLocally(share(kept), threads, () => unused.pop() ?? openCaseThread())];
  if (queue) {
    if (kept.length > 0) work.say(`computing ${counted(kept.length, 'case')} here: workers run no full-wave solver`);
    const sent = share(cases.filter((one) => !one.startsSolver));
    parts.push(import('./queue/dispatch.ts').then(({ dispatch }) => dispatch(sent, queue)));
  }
  await Promise.all(parts.map((part) => part.catch((error) => stop.abort(error))));
  signal?.removeEventListener('abort', passOn);
  stop.signal.throwIfAborted();
}
