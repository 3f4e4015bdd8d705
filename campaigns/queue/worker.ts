import type { Redis } from 'ioredis';
import { InputError } from '../../core/errors.ts';
import { oneLine } from '../../reports/text.ts';
import type { CaseOutcome } from '../outcome.ts';
import { type CaseThread, openCaseThread, threadCount } from '../threads/case-thread.ts';
import { causeOf, parseRedisUrl } from './address.ts';
import { connect, inTime } from './connection.ts';
import { jobSchema, KEEP_S, PREFIX, QUEUE_NAME, sweepKeys } from './protocol.ts';
import { ContentsLost, Unpacker } from './unpack.ts';

export interface WorkerOptions {
  /** `redis://[[user]:password@]host[:port][/db]`, or `rediss://` for TLS. */
  readonly redis: string;
  /** Default: one for each core, but no more than one for each GiB of memory. */
  readonly threads?: number;
  readonly onMessage?: (message: string) => void;
}

export interface CampaignWorker {
  /** Leaves the queue at once. The cases in hand go to other workers. */
  close(): Promise<void>;
}

/** The main thread only waits, so it renews its locks on time; a dead worker's cases move on within 12 s. */
const TIMING = { lockDuration: 8000, lockRenewTime: 2000, stalledInterval: 2000, runRetryDelay: 1000 };
const GOODBYE_MS = 2000;

/** A thread with its own files. */
interface Desk {
  readonly caseThread: CaseThread;
  readonly unpacker: Unpacker;
}

interface Context {
  readonly redis: Redis;
  readonly signal: AbortSignal;
  readonly say: (message: string) => void;
}

/** A job may end with cases undone. The sweep sees that, and sends them again. */
async function doJob(data: unknown, { caseThread, unpacker }: Desk, { redis, signal, say }: Context): Promise<void> {
  const job = jobSchema.safeParse(data).data;
  if (!job) throw new Error('refused a job that is not a list of scenarios');
  const keys = sweepKeys(job.sweep);
  for (const sent of job.cases) {
    if (!(await redis.sismember(keys.wanted, sent.hash))) continue;
    const startMs = performance.now();
    let outcome: CaseOutcome;
    try {
      const input = await unpacker.unpack(sent, job.plan, (sha256) => redis.hgetBuffer(keys.files, sha256));
      if (signal.aborted) return;
      outcome = await caseThread.run(input);
    } catch (error) {
      if (error instanceof ContentsLost) return;
      if (!(error instanceof InputError)) throw error;
      outcome = { error: error.message, badInput: true };
    }
    if (signal.aborted) return;
    await Promise.all([
      redis.hset(keys.inbox, sent.hash, JSON.stringify(outcome)),
      redis.expire(keys.inbox, KEEP_S),
      redis.srem(keys.wanted, sent.hash),
    ]);
    const seconds = ((performance.now() - startMs) / 1000).toFixed(2);
    const verdict = 'error' in outcome ? `failed: ${outcome.error}` : `done in ${seconds} s`;
    say(oneLine(`case ${sent.hash.slice(0, 12)} of ${sent.name} ${verdict}`));
  }
}

/** As `startWorker`, on these threads. */
export async function serve(caseThreads: readonly CaseThread[], options: WorkerOptions): Promise<CampaignWorker> {
  const { onMessage: say = () => {} } = options;
  const address = parseRedisUrl(options.redis);
  // Not above, so that a program that imports the library and uses no queue does not pay for it.
  const { Worker } = await import('bullmq');
  const stopping = new AbortController();
  const redis = await connect(address, say, stopping.signal);
  const desks = caseThreads.map((caseThread) => ({ caseThread, unpacker: new Unpacker() }));
  const idle = [...desks];

  const worker = new Worker(
    QUEUE_NAME,
    async ({ data }) => {
      // The desk that was freed last is the likeliest to hold this job's plan.
      const desk = idle.pop() as Desk;
      try {
        await doJob(data, desk, { redis, signal: stopping.signal, say });
      } finally {
        idle.push(desk);
      }
    },
    { connection: redis, prefix: PREFIX, concurrency: desks.length, maxStalledCount: 2, ...TIMING },
  );
  let lastCause: string | undefined;
  const complain = (error: Error): void => {
    const cause = oneLine(causeOf(error, address));
    // A lost connection has been announced already.
    if (redis.status === 'ready' && !('syscall' in error) && cause !== lastCause) say(cause);
    lastCause = cause;
  };
  worker.on('error', complain).on('failed', (_, error) => complain(error));

  const close = async (): Promise<void> => {
    stopping.abort();
    const closing = worker.close(redis.status !== 'ready');
    await Promise.all(caseThreads.map((caseThread) => caseThread.close()));
    await inTime(closing, GOODBYE_MS, () => new Error('Redis is silent')).catch(() => {});
    redis.disconnect();
    await Promise.all(desks.map(({ unpacker }) => unpacker.close()));
  };
  try {
    await inTime(worker.waitUntilReady(), 2 * GOODBYE_MS, () => new Error('it stopped answering'));
  } catch (error) {
    await close();
    throw new Error(`cannot use Redis at ${address.shown}: ${causeOf(error, address)}`);
  }
  say(
    `ready for cases from ${address.shown} on ${caseThreads.length === 1 ? '1 thread' : `${caseThreads.length} threads`}`,
  );
  return { close };
}

/** Joins the queue, and computes cases for any sweep of this version until it is closed. */
export async function startWorker(options: WorkerOptions): Promise<CampaignWorker> {
  return serve(
    Array.from({ length: threadCount(options.threads) }, () => openCaseThread()),
    options,
  );
}
