// A free-space plan as a linear map: from the amounts of its modes to the spherical waves that they radiate.
import { withArena } from '../../kernels/linalg.ts';
import { complexMatrix } from '../../kernels/matrix.ts';
import { orderCount } from '../../waves/angular.ts';
import { modeIndex, type SphericalWaves, zeroWaves } from '../../waves/expansion.ts';
import { divideByOrder } from '../../waves/radial.ts';
import type { Block } from '../currents/block.ts';
import { alongModes, wavesOfModes } from '../currents/modes.ts';
import type { Plan } from '../currents/plan.ts';
import { conjugateFactors, type Operator } from './operator.ts';

/** Amounts are complex numbers, each a real and an imaginary part. The modes' fields on the plan's grid are orthogonal. */
export interface Modes extends Operator<Float64Array, SphericalWaves> {
  readonly order: number;
  /** One for each amount: the power of that mode on the plan's grid, over the number of columns. */
  readonly strengths: Float64Array;
  /** The lowest ridge that the plan allows. */
  readonly leastRidge: number;
}

/** Calls back with each pair of c+ and c− of a block: their places in its product, and the waves that they feed. */
function eachPair(
  { ms, classes }: Block,
  order: number,
  visit: (plus: number, minus: number, own: number, twin: number, sign: number, weight: number) => void,
): void {
  let first = 0;
  for (const m of ms) {
    const count = orderCount(m, order);
    const weight = m === 0 ? Math.SQRT1_2 / 2 : 0.5;
    for (let i = 0, n = Math.max(1, m); i < count; i++, n++) {
      for (let column = 0; column < classes.length; column++) {
        const plus = (first + i) * classes.length + column;
        visit(plus, plus + count * classes.length, modeIndex(n, m), modeIndex(n, -m), classes[column], weight);
      }
    }
    first += 2 * count;
  }
}

export function modesOf(plan: Plan, frequencyHz: number): Modes {
  const { order, response, blocks, depthDb } = plan;
  const strengths = Float64Array.from(
    blocks.flatMap((block) => Array.from(block.strengths).flatMap((strength) => block.classes.map(() => strength))),
  );
  const conjugate = conjugateFactors(response);
  return {
    order,
    strengths,
    leastRidge: Math.max(...blocks.map((block) => block.strengths[0])) * 10 ** (depthDb / 10),
    apply(amounts) {
      const read = zeroWaves(order, frequencyHz);
      const { te, tm } = read;
      let at = 0;
      for (const block of blocks) {
        const own = complexMatrix(block.strengths.length, block.classes.length);
        for (let i = 0; i < own.re.length; i++, at += 2) {
          own.re[i] = amounts[at];
          own.im[i] = amounts[at + 1];
        }
        const product = withArena((arena) => arena.fetch(wavesOfModes(arena, plan, block, arena.store(own))));
        const [re, im] = [product.re, product.im as Float64Array];
        eachPair(block, order, (plus, minus, wave, twin, sign, weight) => {
          const teRe = weight * (re[plus] + re[minus]);
          const teIm = weight * (im[plus] + im[minus]);
          const tmRe = weight * (im[minus] - im[plus]);
          const tmIm = weight * (re[plus] - re[minus]);
          te[wave] += teRe;
          te[wave + 1] += teIm;
          tm[wave] += tmRe;
          tm[wave + 1] += tmIm;
          te[twin] += sign * teRe;
          te[twin + 1] += sign * teIm;
          tm[twin] -= sign * tmRe;
          tm[twin + 1] -= sign * tmIm;
        });
      }
      return divideByOrder(read, response);
    },
    adjoint(waves) {
      const { te, tm } = divideByOrder(waves, conjugate);
      const amounts = new Float64Array(2 * strengths.length);
      let at = 0;
      for (const block of blocks) {
        const pairs = complexMatrix(block.currents.rows, block.classes.length);
        eachPair(block, order, (plus, minus, wave, twin, sign, weight) => {
          const teRe = weight * (te[wave] + sign * te[twin]);
          const teIm = weight * (te[wave + 1] + sign * te[twin + 1]);
          const tmRe = weight * (tm[wave] - sign * tm[twin]);
          const tmIm = weight * (tm[wave + 1] - sign * tm[twin + 1]);
          pairs.re[plus] = teRe + tmIm;
          pairs.im[plus] = teIm - tmRe;
          pairs.re[minus] = teRe - tmIm;
          pairs.im[minus] = teIm + tmRe;
        });
        const product = withArena((arena) => arena.fetch(alongModes(arena, plan, block, arena.store(pairs))));
        const [re, im] = [product.re, product.im as Float64Array];
        for (let i = 0; i < re.length; i++, at += 2) {
          amounts[at] = re[i];
          amounts[at + 1] = im[i];
        }
      }
      return amounts;
    },
  };
}
