import { SAMPLE_BYTES } from '../kernels/harmonics.ts';
import { cachedPlan } from './plans.ts';

/** An in-place FFT, X(k) = Σ x(i)·exp(−2πj·ik/length), whose input and output are both shuffled. */
export interface FourierPlan {
  /** The byte offset at which x(i) is put. */
  readonly inputSlots: Int32Array;
  /** The byte offset at which X(k) is found. */
  readonly outputSlots: Int32Array;
  /** As `fourierPasses` takes them. */
  readonly passes: Int32Array;
  readonly factors: Float64Array;
}

/** Each prime that divides a number, ascending, with its highest power that does. */
export function primePowers(length: number): { prime: number; power: number }[] {
  const powers = [];
  for (let prime = 2, rest = length; rest > 1; prime++) {
    let power = 1;
    for (; rest % prime === 0; rest /= prime) power *= prime;
    if (power > 1) powers.push({ prime, power });
  }
  return powers;
}

/** exp(2πj·turns(i)) for each i below `count`, times `scale`. */
export function phasors(count: number, turns: (i: number) => number, scale = 1): Float64Array {
  const values = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    const exact = turns(i);
    const angle = 2 * Math.PI * (exact - Math.round(exact));
    values[2 * i] = scale * Math.cos(angle);
    values[2 * i + 1] = scale * Math.sin(angle);
  }
  return values;
}

/**
 * Good's prime-factor map makes the transform one of several dimensions, a prime power each, with no twiddle factors
 * between them. Within a dimension it is Cooley and Tukey's, which leaves the digits of k reversed.
 */
function buildPlan(length: number): FourierPlan {
  const [inputSlots, outputSlots] = [new Int32Array(length), new Int32Array(length)];
  const inputs = new Int32Array(length);
  const passes: number[] = [];
  const factors: Float64Array[] = [];
  let run = length;
  for (const { prime, power } of primePowers(length)) {
    run /= power;
    for (let cell = 0; cell < length; cell++) {
      inputs[cell] = (inputs[cell] + (Math.floor(cell / run) % power) * (length / power)) % length;
    }
    for (let rest = power; rest > 1; ) {
      const radix = rest % 4 === 0 ? 4 : prime;
      const span = (rest / radix) * run;
      passes.push(radix, span, run);
      factors.push(phasors(radix, (i) => i / radix));
      factors.push(phasors(rest, (i) => (-Math.floor(i / radix) * (i % radix)) / rest));
      for (let k = 0; k < length; k++) outputSlots[k] += SAMPLE_BYTES * span * (Math.floor((k * rest) / power) % radix);
      rest /= radix;
    }
  }
  for (let cell = 0; cell < length; cell++) inputSlots[inputs[cell]] = SAMPLE_BYTES * cell;
  const joined = new Float64Array(factors.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of factors) {
    joined.set(part, at);
    at += part.length;
  }
  return { inputSlots, outputSlots, passes: Int32Array.from(passes), factors: joined };
}

/** Right for any length, but fast only if its prime factors are small. */
export function fourierPlan(length: number): FourierPlan {
  return cachedPlan(`fourier ${length}`, () => buildPlan(length));
}
