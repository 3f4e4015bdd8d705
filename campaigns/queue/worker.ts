import { hostname } from 'node:os';
import type { Redis } from 'ioredis';
import { InputError } from '../../core/errors.ts';
import { oneLine } from '../../reports/text.ts';
import type { CaseOutcome } from '../outcome.ts';
import { type CaseThread, openCaseThread, threadCount } from '../threads/case-thread.ts';
import { causeOf, parseRedisUrl } from './address.ts';
import { connect, inTime } from './connection.ts';
import { jobSchema, KEEP_S, PREFIX, QUEUE_NAME, sweepKeys } from './protocol.ts';
import { defectOf } from './self-test.ts';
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
  /** Gives the cause if the worker finds itself broken, after it has left the queue. */
  readonly broken?: Promise<Error>;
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
  /** Its host and process. */
  readonly name: string;
  /** Whether the machine still works, asked after a failure. If not, the worker leaves. */
  isSound(thread: CaseThread): Promise<boolean>;
}

/** A job may end with cases undone. The sweep sees that, and sends them again. */
async function doJob(data: unknown, { caseThread, unpacker }: Desk, context: Context): Promise<void> {
  const { redis, signal, say, name } = context;
  const job = jobSchema.safeParse(data).data;
  if (!job) throw new Error('refused a job that is not a list of scenarios');
  if (job.avoid?.includes(name)) return;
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
      outcome = { error: (error as Error).message, badInput: error instanceof InputError };
    }
    // A broken machine may well blame a file.
    if (signal.aborted || ('error' in outcome && !(await context.isSound(caseThread)))) return;
    if ('error' in outcome && !outcome.badInput) outcome = { ...outcome, worker: name };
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

let started = 0;

/** As `startWorker`, on these threads. */
export async function serve(
  caseThreads: readonly CaseThread[],
  options: WorkerOptions,
  selfTest?: typeof defectOf,
): Promise<CampaignWorker> {
  const { onMessage: say = () => {} } = options;
  const address = parseRedisUrl(options.redis);
  const name = `${hostname()} (process ${process.pid}${started++ > 0 ? `, worker ${started}` : ''})`;
  const brokenBy = (defect: string): Error =>
    new Error(`the worker on ${name} is broken, and takes no cases: ${defect}`);
  const closeThreads = (): Promise<unknown> => Promise.all(caseThreads.map((caseThread) => caseThread.close()));
  // Not above, so that a program that imports the library and uses no queue does not pay for it.
  const { Worker } = await import('bullmq');
  const stopping = new AbortController();
  const redis = await connect(address, say, stopping.signal);
  const defect = await selfTest?.(caseThreads[0]);
  if (defect) {
    redis.disconnect();
    await closeThreads();
    throw brokenBy(defect);
  }
  let leave: (cause: Error) => void;
  const broken = new Promise<Error>((resolve) => {
    leave = (cause) => void close().then(() => resolve(cause));
  });
  const isSound = async (thread: CaseThread): Promise<boolean> => {
    const found = await selfTest?.(thread);
    if (found && !stopping.signal.aborted) leave(brokenBy(found));
    return !stopping.signal.aborted;
  };
  const desks = caseThreads.map((caseThread) => ({ caseThread, unpacker: new Unpacker() }));
  const idle = [...desks];

  const worker = new Worker(
    QUEUE_NAME,
    async ({ data }) => {
      // The desk that was freed last is the likeliest to hold this job's plan.
      const desk = idle.pop() as Desk;
      try {
        await doJob(data, desk, { redis, signal: stopping.signal, say, name, isSound });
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
    await closeThreads();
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
  return { close, broken };
}

/** Tests itself on a known case, joins the queue, and computes cases for any sweep of this version until it is closed. */
export async function startWorker(options: WorkerOptions): Promise<CampaignWorker> {
  return serve(
    Array.from({ length: threadCount(options.threads) }, () => openCaseThread()),
    options,
    defectOf,
  );
}
