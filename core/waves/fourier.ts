import type { Address } from '../kernels/arena.ts';
import { type HarmonicsArena, SAMPLE_BYTES, withHarmonics } from '../kernels/harmonics.ts';
import { fourierPlan, phasors, primePowers } from './fourier-plan.ts';
import { cachedPlan } from './plans.ts';

/** A prime factor costs as much as its size; above this one, Bluestein's convolution is the faster. */
const LARGEST_RADIX = 50;

/** X(k) = Σ x(i)·exp(−2πj·ik/length) on both components at once, ready in an arena. */
export interface Fourier {
  /** The byte offsets, among the cells, of x(i) before `run` and of X(k) after it. */
  readonly inputSlots: Int32Array;
  readonly outputSlots: Int32Array;
  /** Reserves one set of cells. */
  reserveCells(): Address;
  run(cells: Address): void;
}

/** The slots of i = 0, −1, −2, …, round the circle: they turn a transform into its inverse, but for a factor. */
export function reversed(slots: Int32Array): Int32Array {
  const result = slots.slice();
  result.subarray(1).reverse();
  return result;
}

function factoredFourier(arena: HarmonicsArena, length: number): Fourier {
  const { inputSlots, outputSlots, passes, factors } = fourierPlan(length);
  const [passesAt, factorsAt] = [arena.copyIn(passes), arena.copyIn(factors)];
  return {
    inputSlots,
    outputSlots,
    reserveCells: () => arena.reserveBytes(SAMPLE_BYTES * (length + LARGEST_RADIX)),
    run: (cells) => arena.kernels.fourierPasses(cells, length, passesAt, passes.length / 3, factorsAt),
  };
}

/** With the chirp w(i) = exp(−πj·i²/length), X = w·((x·w) ∗ conj w): a convolution, which may have any longer period. */
function chirpPlan(length: number): { period: number; slots: Int32Array; chirp: Float64Array; filter: Float64Array } {
  let period = 2 * length - 1;
  while (primePowers(period).some(({ prime }) => prime > 5)) period++;
  const chirp = phasors(length, (i) => -((i * i) % (2 * length)) / (2 * length));
  const response = new Float64Array(2 * period);
  for (let i = 1 - length; i < length; i++) {
    const at = 2 * ((i + period) % period);
    response[at] = chirp[2 * Math.abs(i)] / period;
    response[at + 1] = -chirp[2 * Math.abs(i) + 1] / period;
  }
  return { period, slots: Int32Array.from({ length }, (_, i) => SAMPLE_BYTES * i), chirp, filter: fourierOf(response) };
}

function chirpFourier(arena: HarmonicsArena, length: number): Fourier {
  const { period, slots, chirp, filter } = cachedPlan(`chirp ${length}`, () => chirpPlan(length));
  const inner = factoredFourier(arena, period);
  const [first, second] = [inner.reserveCells(), inner.reserveCells()];
  const parts = [slots, inner.inputSlots, inner.outputSlots, reversed(inner.outputSlots), chirp, filter];
  const [own, inputs, outputs, inverse, chirpAt, filterAt] = parts.map((part) => arena.copyIn(part));
  const { scaleCells } = arena.kernels;
  return {
    inputSlots: slots,
    outputSlots: slots,
    reserveCells: () => arena.reserveBytes(SAMPLE_BYTES * length),
    run: (cells) => {
      arena.clear(first, SAMPLE_BYTES * period);
      scaleCells(length, cells, own, first, inputs, chirpAt);
      inner.run(first);
      scaleCells(period, first, outputs, second, inputs, filterAt);
      inner.run(second);
      scaleCells(length, second, inverse, cells, own, chirpAt);
    },
  };
}

/** An FFT of any length. */
export function loadFourier(arena: HarmonicsArena, length: number): Fourier {
  const factored = primePowers(length).every(({ prime }) => prime <= LARGEST_RADIX);
  return factored ? factoredFourier(arena, length) : chirpFourier(arena, length);
}

/** The transform of one complex sequence, given as real and imaginary parts in turn. */
export function fourierOf(sequence: Float64Array): Float64Array {
  return withHarmonics((arena) => {
    const length = sequence.length / 2;
    const { inputSlots, outputSlots, reserveCells, run } = loadFourier(arena, length);
    const address = reserveCells();
    const cells = arena.view(address, SAMPLE_BYTES * length).fill(0);
    for (let i = 0; i < length; i++) {
      cells[inputSlots[i] / 8] = sequence[2 * i];
      cells[inputSlots[i] / 8 + 2] = sequence[2 * i + 1];
    }
    run(address);
    return sequence.map((_, at) => cells[outputSlots[at >> 1] / 8 + 2 * (at & 1)]);
  });
}
