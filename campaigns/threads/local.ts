import type { PlannedCase } from '../plan/cases.ts';
import type { Work } from '../work.ts';
import type { CaseThread } from './case-thread.ts';

/** Computes the work on this machine. Each thread takes a whole group, and at the end half of what another has left. */
export async function runLocally(work: Work, threads: number, open: () => CaseThread): Promise<void> {
  const count = work.groups.reduce((sum, group) => sum + group.length, 0);
  const caseThreads = Array.from({ length: Math.min(threads, count) }, () => open());
  const inHand: PlannedCase[][] = caseThreads.map(() => []);
  let taken = 0;
  let stopped = false;

  const refill = (): PlannedCase[] => {
    if (taken < work.groups.length) return [...work.groups[taken++]];
    const longest = inHand.reduce((most, cases) => (cases.length > most.length ? cases : most));
    return longest.splice(Math.floor(longest.length / 2));
  };
  const drive = async (caseThread: CaseThread, i: number): Promise<void> => {
    while (!stopped) {
      if (inHand[i].length === 0) inHand[i] = refill();
      const one = inHand[i].shift();
      if (!one) break;
      const outcome = await caseThread.run(work.inputOf(one));
      if (!stopped) await work.finish(one, outcome);
    }
    await caseThread.close();
  };
  const stop = (): Promise<unknown> => {
    stopped = true;
    return Promise.all(caseThreads.map((caseThread) => caseThread.close()));
  };

  work.signal.throwIfAborted();
  work.signal.addEventListener('abort', stop);
  const driving = caseThreads.map(drive);
  try {
    await Promise.all(driving);
    work.signal.throwIfAborted();
  } finally {
    work.signal.removeEventListener('abort', stop);
    await stop();
    await Promise.allSettled(driving);
  }
}
