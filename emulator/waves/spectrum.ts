import { InputError } from '../../core/errors.ts';
import { modeIndex, powerByOrder, type SphericalWaves } from '../../core/waves/expansion.ts';

/** The lowest order above which the waves hold less than `share` of their power. */
export function orderHolding(waves: SphericalWaves, share: number): number {
  const power = powerByOrder(waves);
  const total = power.reduce((sum, part) => sum + part, 0);
  if (!(total > 0 && Number.isFinite(total))) throw new InputError('the waves must be finite and not all zero');
  let [order, tail] = [waves.order, power[waves.order]];
  while (order > 1 && tail <= share * total) tail += power[--order];
  return order;
}

function upTo(waves: SphericalWaves, order: number): SphericalWaves {
  const length = modeIndex(order, order) + 2;
  return { ...waves, order, te: waves.te.subarray(0, length), tm: waves.tm.subarray(0, length) };
}

/** The radius of the source that the spectrum shows. A source of radius a radiates orders up to about ka + 1. */
export function apparentRadius(waves: SphericalWaves, k: number): number {
  return (orderHolding(waves, 1e-3) - 1) / k;
}

/**
 * The waves without the orders that cannot be carried to `distanceM`. Beyond n = kr a mode grows faster than any
 * power, so a file's rounding or noise would swamp the field: the series stops at its smallest term.
 */
export function convergentPart(waves: SphericalWaves, k: number, distanceM: number): SphericalWaves {
  const power = powerByOrder(waves);
  const x = k * distanceM;
  const [least, most] = [orderHolding(waves, 1e-3), orderHolding(waves, 1e-28)];
  let [order, smallest, growth] = [least, Number.POSITIVE_INFINITY, 1];
  for (let n = 1; n <= most && growth < 1e200; n++) {
    // |h_n/h_(n−1)|², by Debye's expansion.
    growth *= n > x ? (n / x + Math.sqrt((n / x) ** 2 - 1)) ** 2 : 1;
    // Symmetry can empty every other order.
    const term = (power[n] + (n < most ? power[n + 1] : 0)) * growth;
    if (n >= least && (n <= x || term < smallest)) [order, smallest] = [n, term];
  }
  return upTo(waves, order);
}

/** The waves without the orders that add less than −220 dB to their far field. */
export function radiatingPart(waves: SphericalWaves): SphericalWaves {
  return upTo(waves, orderHolding(waves, 1e-22));
}
