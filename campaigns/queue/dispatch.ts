import { setTimeout } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { InputError } from '../../core/errors.ts';
import { VERSION } from '../../results/provenance.ts';
import type { Work } from '../work.ts';
import { causeOf, type RedisAddress } from './address.ts';
import { connect, inTime } from './connection.ts';
import { Dispatcher } from './dispatcher.ts';
import { type JobData, PREFIX, QUEUE_NAME } from './protocol.ts';

export interface QueueSettings {
  readonly address: RedisAddress;
  readonly sweepId: string;
  readonly patienceS: number;
}

const POLL_MS = 20;
const AUDIT_MS = 1000;
/** Audits in a row that find nobody at work, before that is said. */
const IDLE_AUDITS = 3;
const GOODBYE_MS = 2000;

/** Has the workers on a queue compute the work. */
export async function dispatch(work: Work, { address, sweepId, patienceS }: QueueSettings): Promise<void> {
  const redis = await connect(address, work.say, work.signal);
  // The client's own errors are announced by `connect`, and a command's by its rejection.
  const queue = new Queue<JobData>(QUEUE_NAME, { connection: redis, prefix: PREFIX }).on('error', () => {});
  const dispatcher = new Dispatcher(work, redis, queue, sweepId);
  const silent = (): Error => new Error(`Redis at ${address.shown} has not answered for ${patienceS} s`);
  const patiently = <T>(step: Promise<T>): Promise<T> => inTime(step, 1000 * patienceS, silent, work.signal);
  // The job of a dead worker stays active until another worker notices. Some servers do not list their clients.
  const anyoneAtWork = async (): Promise<boolean> =>
    dispatcher.busyThreads > 0 && (await queue.getWorkersCount().catch(() => 1)) > 0;
  let [auditedMs, idleAudits] = [performance.now(), 0];
  try {
    while (!dispatcher.done) {
      const arrived = await patiently(dispatcher.collect());
      if (arrived > 0) idleAudits = 0;
      if (performance.now() - auditedMs > AUDIT_MS) {
        await patiently(dispatcher.audit());
        auditedMs = performance.now();
        idleAudits = (await patiently(anyoneAtWork())) ? 0 : idleAudits + 1;
        if (idleAudits === IDLE_AUDITS) {
          work.say(
            `waiting for a worker of version ${VERSION}: start one with roadfield worker --redis ${address.shown}`,
          );
        }
      }
      await patiently(dispatcher.send());
      if (arrived === 0) await setTimeout(POLL_MS);
    }
  } catch (error) {
    if (error instanceof InputError || error === work.signal.reason) throw error;
    const cause =
      ((error as Error).name === 'ReplyError' ? `Redis at ${address.shown} says ` : '') + causeOf(error, address);
    throw new Error(`${cause}. The finished cases are stored; run the sweep again to go on`);
  } finally {
    // Whatever is left behind expires.
    if (redis.status === 'ready') await inTime(dispatcher.withdraw(), GOODBYE_MS, silent).catch(() => {});
    redis.disconnect();
    await inTime(queue.close(), GOODBYE_MS, silent).catch(() => {});
  }
}
