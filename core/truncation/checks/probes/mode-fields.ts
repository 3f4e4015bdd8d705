import { combineVectors } from '../../../kernels/factored-eigen.ts';
import { withArena } from '../../../kernels/linalg.ts';
import { type ComplexMatrix, complexMatrix } from '../../../kernels/matrix.ts';
import { addProduct } from '../../../kernels/multiply.ts';
import type { Block } from '../../currents/block.ts';
import { type Modes, type Reading, wavesOfModes } from '../../currents/modes.ts';
import type { Plan } from '../../currents/plan.ts';
import { applyHalves, halfOf, helicityBasis } from '../../helicity.ts';

const known = new WeakMap<Block, ComplexMatrix>();

/** A mode that is this much weaker than the ridge takes no part in a fit. */
const IDLE = 1e-3;

/** The strongest `count` modes of a block, with what is needed of its plan, as plain data. */
export interface FieldsJob {
  readonly plan: Reading & Pick<Plan, 'angles'>;
  readonly block: Modes;
  readonly count: number;
}

/** Their e+ and e− at the probes. */
function circularFields({ plan, block, count }: FieldsJob): ComplexMatrix[] {
  const each = complexMatrix(block.strengths.length, count);
  for (let mode = 0; mode < count; mode++) each.re[mode * (count + 1)] = 1;
  return withArena((arena) => {
    const amounts = arena.store(each);
    const fields = block.fields
      ? addProduct(arena, arena.store(block.fields), combineVectors(arena, block.vectors, amounts))
      : applyHalves(
          arena,
          helicityBasis(arena, block.ms[0], plan.order, arena.store(plan.angles)),
          wavesOfModes(arena, plan, block, amounts),
        );
    return [0, 1].map((half) => arena.fetch(halfOf(fields, half)) as ComplexMatrix);
  });
}

/** What the probes read of them at +m: one column a mode, and Eθ and Eφ of each θ in turn. */
export function fieldsOfModes(job: FieldsJob): ComplexMatrix {
  const [plus, minus] = circularFields(job);
  const { rows, cols } = plus;
  const fields = complexMatrix(2 * rows, cols);
  for (let row = 0; row < rows; row++) {
    for (let from = row * cols, to = 2 * from; from < (row + 1) * cols; from++, to++) {
      fields.re[to] = -Math.SQRT1_2 * (plus.im[from] + minus.im[from]);
      fields.im[to] = Math.SQRT1_2 * (plus.re[from] + minus.re[from]);
      fields.re[to + cols] = Math.SQRT1_2 * (minus.re[from] - plus.re[from]);
      fields.im[to + cols] = Math.SQRT1_2 * (minus.im[from] - plus.im[from]);
    }
  }
  return fields;
}

/** Does some jobs. A layer that may use threads puts its own in place, which gives the same fields sooner. */
export type FieldsSupplier = (jobs: readonly FieldsJob[]) => ComplexMatrix[];

let supplier: FieldsSupplier = (jobs) => jobs.map(fieldsOfModes);

export function supplyFieldsWith(other: FieldsSupplier): void {
  supplier = other;
}

/** For each of a cylinder's blocks, the fields of the modes that matter at this ridge. They are kept for the next antenna. */
export function modeFields(whole: Plan, blocks: readonly Block[], ridge: number): ComplexMatrix[] {
  const { order, toHelicity, fromHelicity, angles } = whole;
  const plan = { order, toHelicity, fromHelicity, angles };
  const over = ({ strengths }: Block, least: number): number =>
    Math.max(1, strengths.findLastIndex((strength) => strength > least) + 1);
  const missing = blocks.filter((block) => (known.get(block)?.cols ?? 0) < over(block, IDLE * ridge));
  const made = supplier(missing.map((block) => ({ plan, block, count: over(block, 0.1 * IDLE * ridge) })));
  for (const [i, block] of missing.entries()) known.set(block, made[i]);
  return blocks.map((block) => known.get(block) as ComplexMatrix);
}
