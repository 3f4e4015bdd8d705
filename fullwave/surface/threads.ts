import type { Worker } from 'node:worker_threads';
import { startThread } from '../../formats/threads.ts';
import type { Job } from './tiles.ts';

/** Runs a job on threads of its own, so that this one stays free. An abort or a failure ends them all. */
export async function runOnThreads(job: Job, count: number, signal?: AbortSignal): Promise<void> {
  signal?.throwIfAborted();
  const workers = Array.from({ length: count }, () => startThread('fullwave/surface/thread', { workerData: job }));
  const stop = (): Promise<unknown> => Promise.all(workers.map((worker) => worker.terminate()));
  const ended = (worker: Worker): Promise<void> =>
    new Promise((done, fail) => {
      worker.on('error', fail);
      worker.on('exit', (code) => (code ? fail(new Error('a thread of the surface solver was stopped')) : done()));
    });
  signal?.addEventListener('abort', stop);
  try {
    await Promise.all(workers.map(ended));
  } finally {
    signal?.removeEventListener('abort', stop);
    await stop();
    signal?.throwIfAborted();
  }
}
