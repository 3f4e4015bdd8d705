import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { InputError } from '../../core/errors.ts';
import { type CaseOutcome, parseOutcome } from '../outcome.ts';
import type { PlannedCase } from '../plan/cases.ts';
import type { Work } from '../work.ts';
import { type JobData, KEEP_S, type SentCase, type SweepKeys, sweepKeys } from './protocol.ts';

const MOST_CASES_A_JOB = 16;
/** Jobs that wait beyond those that the workers have in hand. Redis holds no more of a campaign than these. */
const SPARE_JOBS = 32;
/** A failure that is not the input's counts once it has come this often. */
const ATTEMPTS = 3;
/** The largest value that Redis takes. */
const MOST_FILE_BYTES = 512 * 2 ** 20;

/** A sweep's side of the queue. It trusts Redis to keep nothing: whatever goes missing is sent again. */
export class Dispatcher {
  /** Threads that were last seen at work, for this sweep or another. */
  busyThreads = 0;
  readonly #keys: SweepKeys;
  readonly #pending = new Map<string, PlannedCase>();
  /** The next group is the last. */
  readonly #unsent: PlannedCase[][];
  /** The cases of each job that is out, by its id. */
  readonly #jobs = new Map<string, PlannedCase[]>();
  /** By a case's hash: the workers that it has failed on. */
  readonly #failures = new Map<string, string[]>();
  readonly #blamed = new Set<string>();

  constructor(
    private readonly work: Work,
    private readonly redis: Redis,
    private readonly queue: Queue<JobData>,
    private readonly sweepId: string,
  ) {
    this.#keys = sweepKeys(sweepId);
    this.#unsent = work.groups.map((group) => [...group]).reverse();
    for (const one of work.groups.flat()) this.#pending.set(one.hash, one);
  }

  get done(): boolean {
    return this.#pending.size === 0;
  }

  /** Stores the outcomes that have come back, and gives their number. */
  async collect(): Promise<number> {
    const arrived = Object.entries(await this.redis.hgetall(this.#keys.inbox));
    if (arrived.length === 0) return 0;
    for (const [hash, json] of arrived) {
      const outcome = parseOutcome(json) ?? { error: "the worker's answer is damaged", badInput: false };
      if (!('error' in outcome && outcome.worker)) await this.#finish(hash, outcome);
      else if (!this.#retry(hash, outcome.worker, outcome.error)) {
        await this.#finish(hash, { error: `on ${outcome.worker}: ${outcome.error}`, badInput: false });
      }
    }
    const hashes = arrived.map(([hash]) => hash);
    await Promise.all([this.redis.hdel(this.#keys.inbox, ...hashes), this.redis.srem(this.#keys.wanted, hashes)]);
    for (const [id, cases] of this.#jobs) if (this.#left(cases).length === 0) this.#jobs.delete(id);
    return arrived.length;
  }

  /** Takes back the undone cases of jobs that failed, ended early or were lost with the server's memory. */
  async audit(): Promise<void> {
    const ids = [...this.#jobs.keys()];
    const states = await Promise.all(ids.map((id) => this.queue.getJobState(id)));
    this.busyThreads = await this.queue.getActiveCount();
    // Only now, so that all that an ended job delivered is in.
    await this.collect();
    for (const [i, id] of ids.entries()) {
      const cases = this.#jobs.get(id);
      if (!cases || !['failed', 'completed', 'unknown'].includes(states[i])) continue;
      this.#jobs.delete(id);
      if (states[i] === 'failed') await this.#failed(id, cases);
      else this.#unsent.push(cases);
    }
  }

  /** Tops the queue up. */
  async send(): Promise<void> {
    const batches = new Map<string, PlannedCase[]>();
    while (this.#unsent.length > 0 && this.#jobs.size < SPARE_JOBS + 2 * this.busyThreads) {
      const batch = this.#nextBatch();
      if (batch.length === 0) continue;
      const id = randomUUID();
      for (const jobs of [batches, this.#jobs]) jobs.set(id, batch);
    }
    if (batches.size === 0) return;
    // Some servers do not list their clients.
    const workers = this.#failures.size > 0 ? await this.queue.getWorkersCount().catch(() => 0) : 0;
    const cases = [...batches.values()].flat();
    await this.#upload(cases);
    const hashes = cases.map(({ hash }) => hash);
    await Promise.all([this.redis.sadd(this.#keys.wanted, hashes), this.redis.expire(this.#keys.wanted, KEEP_S)]);
    await this.queue.addBulk(
      [...batches].map(([jobId, batch]) => ({
        name: 'cases',
        data: {
          sweep: this.sweepId,
          plan: batch[0].plan,
          cases: batch.map((one) => this.#packed(one)),
          avoid: this.#avoided(batch[0], workers),
        },
        opts: { jobId, removeOnComplete: true, removeOnFail: { age: KEEP_S } },
      })),
    );
  }

  /** Calls the cases off. The inbox of a sweep that is not done stays for the next. */
  async withdraw(): Promise<void> {
    const { wanted, files, inbox } = this.#keys;
    await this.redis.del(wanted, files, ...(this.done ? [inbox] : []));
    await Promise.all([...this.#jobs.keys()].map((id) => this.queue.remove(id)));
  }

  #left(cases: readonly PlannedCase[]): PlannedCase[] {
    return cases.filter(({ hash }) => this.#pending.has(hash));
  }

  async #finish(hash: string, outcome: CaseOutcome): Promise<void> {
    const one = this.#pending.get(hash);
    if (one) await this.work.finish(one, outcome);
    this.#pending.delete(hash);
  }

  /** Sends a case again by itself, unless it has had its attempts. */
  #retry(hash: string, worker: string, error: string): boolean {
    const one = this.#pending.get(hash);
    const workers = [...(this.#failures.get(hash) ?? []), worker];
    if (!one || workers.length === ATTEMPTS) return false;
    this.#failures.set(hash, workers);
    if (!this.#blamed.has(worker)) this.work.say(`a case failed on ${worker}, and is tried again: ${error}`);
    this.#blamed.add(worker);
    for (const [id, cases] of this.#jobs)
      this.#jobs.set(
        id,
        cases.filter((other) => other !== one),
      );
    this.#unsent.push([one]);
    return true;
  }

  /** The workers that a case has failed on, as long as there is another. */
  #avoided({ hash }: PlannedCase, workers: number): string[] | undefined {
    const tried = [...new Set(this.#failures.get(hash))];
    return tried.length > 0 && tried.length < workers ? tried : undefined;
  }

  /** One case that brings down every worker it meets must not take the others of its job with it. */
  async #failed(id: string, cases: readonly PlannedCase[]): Promise<void> {
    const reason = (await this.queue.getJob(id))?.failedReason ?? 'no cause was given';
    await this.queue.remove(id);
    if (cases.length > 1) this.#unsent.push(...cases.map((one) => [one]));
    else await this.#finish(cases[0].hash, { error: `its job on the queue failed: ${reason}`, badInput: false });
  }

  /** Large at first, to share plans; smaller towards the end, so that the workers finish together. */
  #nextBatch(): PlannedCase[] {
    const share = Math.ceil(this.#pending.size / (2 * Math.max(4, this.busyThreads, this.#jobs.size)));
    const group = this.#unsent[this.#unsent.length - 1];
    const batch = group.splice(0, Math.max(1, Math.min(MOST_CASES_A_JOB, share)));
    if (group.length === 0) this.#unsent.pop();
    return this.#left(batch);
  }

  #packed(one: PlannedCase): SentCase {
    const { document, name } = this.work.inputOf(one);
    const { report: _report, ...keys } = document as Record<string, unknown>;
    return { hash: one.hash, name, document: keys, files: one.files.map(({ name, sha256 }) => ({ name, sha256 })) };
  }

  async #upload(cases: readonly PlannedCase[]): Promise<void> {
    for (const [sha256, path] of new Map(cases.flatMap(({ files }) => files.map((file) => [file.sha256, file.path])))) {
      if (await this.redis.hexists(this.#keys.files, sha256)) continue;
      const contents = await readFile(path);
      if (contents.length > MOST_FILE_BYTES)
        throw new InputError(`${path}: Redis carries no file over 512 MiB; gzip it`);
      await Promise.all([
        this.redis.hset(this.#keys.files, sha256, contents),
        this.redis.expire(this.#keys.files, KEEP_S),
      ]);
    }
  }
}
