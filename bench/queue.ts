// What the queue adds to a case, and from that how many workers it can keep busy. The sweep, Redis and the worker are
// the real ones, each in its own process; only the computation is left out.
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Redis } from 'ioredis';
import { parseCampaign } from '../campaigns/plan/campaign.ts';
import { type RunOptions, runCampaign } from '../campaigns/run.ts';
import type { CaseResult } from '../results/campaign.ts';
import type { Measurement } from './measurement.ts';
import { RedisServer } from './redis-server.ts';

const JOBS = 3000;
const ECHO_THREADS = 32;
const SEEDS = 12;

const cpuMs = ({ user, system }: NodeJS.CpuUsage): number => (user + system) / 1000;

interface Pass {
  readonly first: CaseResult;
  /** For each case after the first: planning and start-up are not in it. */
  readonly wallMs: number;
  readonly cpuMs: number;
}

async function timed(vary: object, options: RunOptions): Promise<Pass> {
  const marks: { wallMs: number; cpuMs: number }[] = [];
  const { cases } = await runCampaign(await parseCampaign({ scenario: 'cloud', vary }), {
    ...options,
    onProgress: ({ done, total }) => {
      if (done === 1 || done === total) marks.push({ wallMs: performance.now(), cpuMs: cpuMs(process.cpuUsage()) });
    },
  });
  const failed = cases.find(({ error }) => error !== undefined);
  if (failed) throw new Error(failed.error);
  const each = (key: 'wallMs' | 'cpuMs'): number => (marks[1][key] - marks[0][key]) / (cases.length - 1);
  return { first: cases[0], wallMs: each('wallMs'), cpuMs: each('cpuMs') };
}

async function redisCpuMs(redis: Redis): Promise<number> {
  const seconds = [...(await redis.info('cpu')).matchAll(/^used_cpu_(?:sys|user):([\d.]+)/gm)];
  return 1000 * (Number(seconds[0][1]) + Number(seconds[1][1]));
}

async function echoCpuMs(echo: ChildProcess): Promise<number> {
  return cpuMs((await once(echo, 'message'))[0]);
}

async function onQueue(port: number, folder: string): Promise<Measurement[]> {
  const seeds = { 'sources[0].seed': { from: 1, to: SEEDS, count: SEEDS } };
  const real = await timed(seeds, { out: join(folder, 'real'), threads: 1 });
  const url = `redis://127.0.0.1:${port}`;
  const redis = new Redis(url);
  const script = fileURLToPath(new URL('queue-echo.ts', import.meta.url));
  const echo = fork(script, [url, String(ECHO_THREADS), JSON.stringify(real.first)], { execArgv: ['--import', 'tsx'] });
  try {
    const [workerBefore, redisBefore] = [await echoCpuMs(echo), await redisCpuMs(redis)];
    // No two share a plan, so each case is a job.
    const vary = { frequency: { from: '100 MHz', to: '600 MHz', count: JOBS } };
    const sweep = await timed(vary, { out: join(folder, 'echo'), redis: url });
    echo.send('cpu');
    const workerMs = ((await echoCpuMs(echo)) - workerBefore) / JOBS;
    const redisMs = ((await redisCpuMs(redis)) - redisBefore) / JOBS;
    return [
      { name: 'queue, CPU time for each job in Redis', value: redisMs, unit: 'ms' },
      {
        name: 'queue, CPU time for each job in the sweep',
        value: sweep.cpuMs,
        unit: 'ms',
        note: 'with storing its case',
      },
      { name: 'queue, CPU time for each job in the worker', value: workerMs, unit: 'ms' },
      { name: 'queue, jobs a second', value: 1000 / sweep.wallMs, unit: '/s', note: 'all three on this machine' },
      { name: 'a case of a car at 600 MHz, plan cached', value: real.wallMs, unit: 'ms' },
      {
        name: 'worker threads that one queue can feed with such cases',
        value: Math.floor(real.wallMs / sweep.wallMs),
        unit: 'threads',
        note: 'the time of a case × the jobs a second',
      },
    ];
  } finally {
    echo.kill();
    redis.disconnect();
  }
}

export async function measure(): Promise<Measurement[]> {
  const server = await RedisServer.start().catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw error;
  });
  if (!server) return [{ name: 'queue, jobs a second', value: Number.NaN, unit: '/s', note: 'needs redis-server' }];
  const folder = mkdtempSync(join(tmpdir(), 'roadfield-bench-'));
  try {
    return await onQueue(server.port, folder);
  } finally {
    await server.remove();
    rmSync(folder, { recursive: true, force: true });
  }
}
