// Makes the batches of some work on several threads, and returns when all are made: `reconstruct` is synchronous.
// The asking thread works too, and does whatever a helper fails to, so a helper that is slow to start or dies costs
// only time.
import { MessageChannel, type MessagePort, receiveMessageOnPort, type Worker } from 'node:worker_threads';
import { startThread } from '../../formats/threads.ts';
import { codeIdentity } from './batches.ts';
import { claimBatch, type Made, makerOf, type Work } from './work.ts';

export interface Request {
  readonly id: number;
  readonly identity: string;
  readonly work: Work;
  /** Shared counts of the batches that have been taken, and of the helpers' answers. */
  readonly claimed: Int32Array;
  readonly answered: Int32Array;
}

export interface Answer {
  readonly id: number;
  readonly index: number;
  /** Missing if the helper failed. */
  readonly result?: Made;
}

/** Helpers give their memory back after this long without work. */
const IDLE_MS = 10_000;

const helpers: { readonly worker: Worker; readonly port: MessagePort }[] = [];
let idleTimer: NodeJS.Timeout | undefined;
let requests = 0;

export function runningHelpers(): number {
  return helpers.length;
}

function stopHelpers(): void {
  for (const { worker } of helpers.splice(0)) void worker.terminate();
}

/** Starts helpers up to that many, as far as the system allows. They keep no process from ending. */
export function startHelpers(count: number): void {
  try {
    while (helpers.length < count) {
      const { port1: port, port2: theirs } = new MessageChannel();
      const worker = startThread('measurements/plans/thread', { workerData: theirs, transferList: [theirs] });
      worker.on('error', () => {}).unref();
      helpers.push({ worker, port });
    }
  } catch {
    // Fewer will do.
  }
  idleTimer = idleTimer?.refresh() ?? setTimeout(stopHelpers, IDLE_MS).unref();
}

/** What each batch gives. */
export function makeBatches<W extends Work>(work: W, helperCount: number): Made<W>[] {
  const counter = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));
  const request = { id: ++requests, identity: codeIdentity(), work, claimed: counter(), answered: counter() };
  if (helperCount > 0) startHelpers(helperCount);
  const asked = helpers.slice(0, helperCount);
  for (const { port } of asked) port.postMessage(request satisfies Request);

  const made = new Map<number, Made | undefined>();
  const make = makerOf(work);
  try {
    for (
      let index = claimBatch(work, request.claimed);
      index !== undefined;
      index = claimBatch(work, request.claimed)
    ) {
      made.set(index, make(index));
    }
  } finally {
    Atomics.store(request.claimed, 0, work.batches.length);
  }
  const patienceMs = 5000 + 20_000 * Math.max(...work.batches.map(({ seconds }) => seconds));
  for (let waiting = true; waiting; ) {
    const seen = Atomics.load(request.answered, 0);
    for (const { port } of asked) {
      for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) {
        const { id, index, result }: Answer = next.message;
        if (id === request.id) made.set(index, result);
      }
    }
    waiting = made.size < work.batches.length && Atomics.wait(request.answered, 0, seen, patienceMs) !== 'timed-out';
  }
  idleTimer?.refresh();
  const remake = makerOf(work);
  return work.batches.map((_, index) => made.get(index) ?? remake(index)) as Made<W>[];
}
