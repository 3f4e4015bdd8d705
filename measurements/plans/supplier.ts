// Importing this makes every fit of the thread take its plans from the store, and build them on all cores.
import type { ComplexMatrix } from '../../core/kernels/matrix.ts';
import { type FieldsJob, fieldsOfModes, supplyFieldsWith } from '../../core/truncation/checks/probes/mode-fields.ts';
import { blockBuilder, type Geometry } from '../../core/truncation/currents/block.ts';
import { secondsFor, supplyBlocksWith } from '../../core/truncation/currents/block-supply.ts';
import type { Shape } from '../../core/truncation/currents/modes.ts';
import { hasEntry, openStore } from '../../formats/store.ts';
import { threadCount } from '../../formats/threads.ts';
import { type Blocks, batchesOf } from './batches.ts';
import { makeBatches, runningHelpers, startHelpers } from './helpers.ts';

/** Less work than this is not worth a file or a message. */
const TRIFLE_SECONDS = 0.002;
/** A thread is started for each such share of the work. */
const START_SECONDS = 0.025;
/** Reading a batch takes about this share of building it. */
const READING_SHARE = 0.03;

/** A few blocks of this order herald a whole plan, for which a helper had better be up already. */
const LARGE_ORDER = 40;

function supply(geometry: Geometry, shapes: readonly Shape[]): Blocks {
  const [threads, store] = [threadCount(), openStore()];
  if (shapes.reduce((sum, shape) => sum + secondsFor(geometry, shape), 0) < TRIFLE_SECONDS) {
    return blockBuilder(geometry)(shapes);
  }
  const batches = batchesOf(geometry, shapes, threads);
  const missing = new Set(batches.filter(({ key }) => !(store && hasEntry(store, 'plans', key))));
  const seconds = batches.reduce((sum, batch) => sum + (missing.has(batch) ? 1 : READING_SHARE) * batch.seconds, 0);
  if (missing.size > 0 && threads > 1 && geometry.order >= LARGE_ORDER) startHelpers(1);
  const worthIt = Math.max(runningHelpers(), Math.floor(seconds / START_SECONDS));
  return makeBatches({ geometry, batches, store }, Math.min(threads - 1, batches.length - 1, worthIt)).flat();
}

/** Each helper is sent all the blocks, so only a few are asked, and only for long work. */
const FIELDS = { leastSeconds: 0.05, secondsAHelper: 0.15 };

function supplyFields(jobs: readonly FieldsJob[]): ComplexMatrix[] {
  const batches = jobs.map((job) => ({ ...job, seconds: 6e-10 * job.count * job.block.currents.re.length }));
  const seconds = batches.reduce((sum, batch) => sum + batch.seconds, 0);
  if (seconds < FIELDS.leastSeconds) return jobs.map(fieldsOfModes);
  const worthIt = Math.ceil(seconds / FIELDS.secondsAHelper);
  return makeBatches({ batches }, Math.min(threadCount() - 1, batches.length - 1, worthIt));
}

supplyBlocksWith(supply);
supplyFieldsWith(supplyFields);
