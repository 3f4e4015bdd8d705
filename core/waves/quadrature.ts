import type { HarmonicsArena } from '../kernels/harmonics.ts';
import { fourierOf, loadFourier, reversed } from './fourier.ts';
import { phasors } from './fourier-plan.ts';
import { cachedPlan } from './plans.ts';
import { lineOf, type Spectrum } from './spectrum.ts';

interface Quadrature {
  /** Factors on the Fourier series in θ that move the samples on by half a step, and back. */
  readonly shift: Float64Array;
  readonly unshift: Float64Array;
  /** The weights half-way between the rows, as complex factors, all round the circle. */
  readonly between: Float64Array;
  /** For each row: its own weight, and that of what comes back from between the rows. */
  readonly blend: Float64Array;
}

function buildQuadrature(steps: number): Quadrature {
  const length = 2 * steps;
  const harmonic = (i: number): number => (i > steps ? i - length : i);
  // The weights of Clenshaw and Curtis are the transform of ∫cos(2kθ)·sinθ dθ = 2/(1 − 4k²). 2π is the integral over φ.
  const moments = new Float64Array(2 * length).map((_, at) => (at & 1 ? 0 : 2 / (1 - 4 * harmonic(at / 2) ** 2)));
  const sums = fourierOf(moments);
  const weight = (halfSteps: number): number => (2 * Math.PI * sums[2 * (halfSteps % length)]) / length;
  const [shift, unshift] = [1, -1].map((sign) =>
    // The highest harmonic, cos(steps·θ), vanishes between the rows.
    phasors(length, (i) => (sign * harmonic(i)) / (2 * length), 1 / length).fill(0, length, length + 2),
  );
  const between = new Float64Array(2 * length).map((_, at) => (at & 1 ? 0 : weight(at + 1)));
  const blend = new Float64Array(2 * (steps + 1));
  for (let row = 0; row <= steps; row++) {
    const share = row % steps === 0 ? 0.5 : 1;
    blend[2 * row] = share * weight(2 * row);
    blend[2 * row + 1] = share / 2;
  }
  return { shift, unshift, between, blend };
}

/**
 * Weights the spectrum of a full sphere so that a plain sum over its rows, against any wave that the step carries, is
 * the exact integral ∫…dΩ of the samples' trigonometric interpolant. The product of the two has twice their bandwidth,
 * so the rule needs the points between the rows as well: FFTs along the meridian go there and back.
 */
export function applyQuadrature(arena: HarmonicsArena, spectrum: Spectrum, rows: number): void {
  const steps = rows - 1;
  const length = 2 * steps;
  const plan = cachedPlan(`quadrature ${steps}`, () => buildQuadrature(steps));
  const [shift, unshift, between, blend] = [plan.shift, plan.unshift, plan.between, plan.blend].map((part) =>
    arena.copyIn(part),
  );
  const { inputSlots, outputSlots, reserveCells, run } = loadFourier(arena, length);
  const [inputs, outputs, inverse] = [inputSlots, outputSlots, reversed(outputSlots)].map((slots) => {
    const closed = new Int32Array(length + 1).fill(slots[0]);
    closed.set(slots);
    return arena.copyIn(closed);
  });
  const [first, second] = [reserveCells(), reserveCells()];
  const spareLine = arena.reserveBytes(spectrum.lineBytes);
  arena.clear(spareLine, spectrum.lineBytes);
  const { joinMeridians, scaleCells, splitMeridians } = arena.kernels;
  for (let m = -spectrum.maxM; m <= spectrum.maxM; m += 2) {
    const [line, next] = [lineOf(spectrum, m), m < spectrum.maxM ? lineOf(spectrum, m + 1) : spareLine];
    const [even, odd] = m & 1 ? [line, next] : [next, line];
    joinMeridians(steps, even, odd, first, inputs);
    run(first);
    scaleCells(length, first, outputs, second, inputs, shift);
    run(second);
    scaleCells(length, second, inverse, first, inputs, between);
    run(first);
    scaleCells(length, first, outputs, second, inputs, unshift);
    run(second);
    splitMeridians(steps, even, odd, second, inverse, blend);
  }
}
