// A thread that helps to make plans, and their modes' fields.
import { type MessagePort, workerData } from 'node:worker_threads';
import { arraysIn } from '../../core/plan-cache.ts';
import { codeIdentity } from './batches.ts';
import type { Answer, Request } from './helpers.ts';
import { claimBatch, makerOf } from './work.ts';

const port: MessagePort = workerData;

port.on('message', ({ id, identity, work, claimed, answered }: Request) => {
  // The package may have been built or installed anew since the process started.
  if (identity !== codeIdentity()) return;
  const make = makerOf(work);
  for (let index = claimBatch(work, claimed); index !== undefined; index = claimBatch(work, claimed)) {
    try {
      const result = make(index);
      const buffers = new Set(arraysIn(result).map(({ buffer }) => buffer as ArrayBuffer));
      port.postMessage({ id, index, result } satisfies Answer, [...buffers]);
    } catch {
      // The asking thread makes this batch itself, and so meets the error where it can be thrown.
      port.postMessage({ id, index } satisfies Answer);
      return;
    } finally {
      Atomics.add(answered, 0, 1);
      Atomics.notify(answered, 0);
    }
  }
});
