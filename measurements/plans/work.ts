// What the threads of one frequency share out: the batches of a plan, or the fields with which the probes are checked.
import type { ComplexMatrix } from '../../core/kernels/matrix.ts';
import { type FieldsJob, fieldsOfModes } from '../../core/truncation/checks/probes/mode-fields.ts';
import { type Blocks, batchMaker, type PlanWork } from './batches.ts';

interface FieldsWork {
  readonly batches: readonly (FieldsJob & { readonly seconds: number })[];
}

export type Work = PlanWork | FieldsWork;

/** What one batch of some work gives. */
export type Made<W extends Work = Work> = W extends PlanWork ? Blocks : ComplexMatrix;

export function makerOf(work: Work): (index: number) => Made {
  return 'geometry' in work ? batchMaker(work) : (index) => fieldsOfModes(work.batches[index]);
}

/** Threads take batches by counting up one shared number. A floor needs them in order; else the largest go first. */
export function claimBatch(work: Work, claimed: Int32Array): number | undefined {
  const [turn, { length }] = [Atomics.add(claimed, 0, 1), work.batches];
  if (turn >= length) return undefined;
  return 'geometry' in work && work.geometry.range.floor ? turn : length - 1 - turn;
}
