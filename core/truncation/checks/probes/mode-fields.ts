import { combineVectors } from '../../../kernels/factored-eigen.ts';
import { withArena } from '../../../kernels/linalg.ts';
import { type ComplexMatrix, complexMatrix } from '../../../kernels/matrix.ts';
import { addProduct } from '../../../kernels/multiply.ts';
import type { Block } from '../../currents/block.ts';
import { wavesOfModes } from '../../currents/modes.ts';
import type { Plan } from '../../currents/plan.ts';
import { applyHalves, halfOf, helicityBasis } from '../../helicity.ts';

const known = new WeakMap<Block, ComplexMatrix>();

/** A mode that is this much weaker than the ridge takes no part in a fit. */
const IDLE = 1e-3;

/** e+ and e− of the strongest modes at the probes. */
function circularFields(plan: Plan, block: Block, count: number): ComplexMatrix[] {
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

/**
 * What the probes read, at +m, of the modes of a cylinder's block that matter at this ridge: one column a mode, and
 * Eθ and Eφ of each θ in turn. They are kept for the next antenna.
 */
export function modeFields(plan: Plan, block: Block, ridge: number): ComplexMatrix {
  const over = (least: number): number =>
    Math.max(1, block.strengths.findLastIndex((strength) => strength > least) + 1);
  const kept = known.get(block);
  if (kept && kept.cols >= over(IDLE * ridge)) return kept;
  const [plus, minus] = circularFields(plan, block, over(0.1 * IDLE * ridge));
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
  known.set(block, fields);
  return fields;
}
