// Runs one job of scaling.ts at one scale, and prints what it cost. It needs a fresh process for its peak memory.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { dropIdlePlans } from '../core/plan-cache.ts';
import { SCALING_JOBS, type Scale } from './scaling-jobs.ts';

export interface JobCost {
  /** The least processor time of several runs, each with no plans cached. */
  readonly cpuMs: number;
  /** What the input and the first run add to the process, in units of 2^20 bytes. */
  readonly addedMb: number;
}

/** Short jobs are repeated until their code is compiled: a cold small case would flatter the ratio. */
const REPEAT_FOR_MS = 1500;

async function cpuMsOf(job: () => unknown): Promise<number> {
  dropIdlePlans();
  dropIdlePlans();
  const start = process.cpuUsage();
  await job();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

const folder = mkdtempSync(join(tmpdir(), 'roadfield-bench-'));
try {
  const before = process.memoryUsage.rss();
  const job = SCALING_JOBS[Number(process.argv[2])].prepare(Number(process.argv[3]) as Scale, folder);
  const times = [await cpuMsOf(job)];
  const addedMb = (1024 * process.resourceUsage().maxRSS - before) / 2 ** 20;
  while (times.length < 2 || times.reduce((sum, ms) => sum + ms) - times[0] < REPEAT_FOR_MS)
    times.push(await cpuMsOf(job));
  console.log(JSON.stringify({ cpuMs: Math.min(...times), addedMb } satisfies JobCost));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
