// Tikhonov's fit of a plan's modes to any readings B: (w·BᴴB + λ)·x = w·Bᴴy. On the plan's own grid w·BᴴB is the
// diagonal of strengths s, so in the unknowns u = √(s + λ)·x the matrix M is the identity. Elsewhere it is near that,
// and its eigenvalues under 1 say what the samples show less well than the grid would.
import { seededRandom } from '../../random.ts';
import { type Krylov, lanczos } from './lanczos.ts';
import type { Modes } from './modes.ts';
import { addTo, type Operator, scaledEach, squaredLength, sumOf } from './operator.ts';

export interface Problem {
  readonly modes: Pick<Modes, 'strengths' | 'leastRidge'>;
  /** From amounts to readings. Nearly clean data need the precise one. */
  readonly readings: (precise: boolean) => Operator<Float64Array, Float64Array>;
  readonly values: Float64Array;
  /** w: what a sample counts for, in the units of the strengths. */
  readonly weight: number;
}

export interface Solution {
  readonly amounts: Float64Array;
  readonly ridge: number;
  /** Measured minus fitted. */
  readonly residual: Float64Array;
  /** Of one port of one sample. */
  readonly noiseVariance: number;
  /** How many complex numbers the fit takes from the data. */
  readonly resolved: number;
  /** The least eigenvalue of M: how well the worst hole is seen, where the grid gives 1. */
  readonly least: number;
  readonly converged: boolean;
  /** Random amounts, as large as the errors that the fit has beyond those of a fit on the grid. */
  draws(): Float64Array[];
}

/** The ridge assumes this much more than white currents of the field's power, as sources near a hull's rim give. */
const SLACK = 4;
const FIRST_RIDGE = 1e-8;
const MOST_ROUNDS = 6;
/** Under this ridge, from the largest strength, the plain interpolation's error would show. */
const PRECISE_RIDGE = 3e-11;
/** With no eigenvalue under this, the extra error is small and evenly spread, and one draw shows it. */
export const WELL_SEEN = 0.02;
/** A hole that takes this many steps has as many modes, over which fewer draws average. */
const MANY_STEPS = 60;

function whiteVector(length: number, label: string): Float64Array {
  const random = seededRandom(1, label);
  return new Float64Array(length).map(() => Math.SQRT1_2 * random.normal());
}

/** The normal equations at one ridge. */
function systemAt({ modes: { strengths }, readings, weight }: Problem, ridge: number, largest: number) {
  const model = readings(ridge < PRECISE_RIDGE * largest);
  const scales = strengths.map((strength) => 1 / Math.sqrt(strength + ridge));
  const gradient = (read: Float64Array, amounts: Float64Array, sign: number): Float64Array =>
    scaledEach(
      addTo(addTo(new Float64Array(amounts.length), model.adjoint(read), weight), amounts, sign * ridge),
      scales,
    );
  const multiply = (vector: Float64Array): Float64Array => {
    const amounts = scaledEach(vector, scales);
    return gradient(model.apply(amounts), amounts, 1);
  };
  // Every component of a white vector has unit size, so a residual under that has left none of them out.
  const explore = (label: string): Krylov =>
    lanczos(multiply, whiteVector(2 * strengths.length, label), ({ residual }) => residual < 0.2);
  const resolved = sumOf(strengths.map((strength) => strength / (strength + ridge)));
  return { ridge, model, scales, gradient, multiply, explore, resolved };
}

type System = ReturnType<typeof systemAt>;

function drawsOf(system: System, first: Krylov, deviation: number): Float64Array[] {
  const { scales, ridge, multiply, explore } = system;
  const excess = (eigenvalue: number): number => deviation * Math.sqrt(Math.max(0, 1 / eigenvalue - 1));
  return Array.from({ length: first.least > WELL_SEEN ? 1 : first.steps > MANY_STEPS ? 2 : 4 }, (_, i) => {
    const krylov = i === 0 ? first : explore(`draw ${i}`);
    const draw = krylov.applied(excess);
    if (!krylov.converged) {
      // What as many steps leave unfound of currents that are known.
      const sizes = scales.map((scale) => deviation / scale / Math.sqrt(ridge));
      const known = scaledEach(whiteVector(draw.length, `known ${i}`), sizes);
      const found = lanczos(multiply, multiply(known), () => false).applied((eigenvalue) => 1 / eigenvalue);
      addTo(addTo(draw, known), found, -1);
    }
    return scaledEach(draw, scales);
  });
}

/** The ridge is that of white currents which explain the field's power, under the noise that the fit leaves. */
export function solve(problem: Problem): Solution {
  const { modes, values, weight } = problem;
  const largest = modes.strengths.reduce((a, b) => Math.max(a, b));
  const amountVariance = (SLACK * weight * squaredLength(values)) / sumOf(modes.strengths);
  const count = values.length / 2;
  const amounts = new Float64Array(2 * modes.strengths.length);
  let system = systemAt(problem, Math.max(modes.leastRidge, FIRST_RIDGE * largest), largest);
  let residual = values;
  for (let round = 0; ; round++) {
    const { ridge, model, scales, gradient, multiply, explore, resolved } = system;
    const misfit = weight * squaredLength(residual) + ridge * squaredLength(amounts);
    const explored = round > 0 ? explore('draw 0') : undefined;
    // The first round only finds the noise. The others go on until the error is that of the noise in a few modes.
    const tolerance = explored ? (30 * Math.min(1, explored.least)) / count : 0.01;
    const step = lanczos(
      multiply,
      gradient(residual, amounts, -1),
      (progress) => progress.residual <= tolerance * Math.max(misfit - progress.gain, 1e-14 * misfit),
    );
    const change = step.applied((eigenvalue) => 1 / eigenvalue);
    addTo(amounts, scaledEach(change, scales));
    residual = addTo(values.slice(), model.apply(amounts), -1);
    const noiseVariance = squaredLength(residual) / Math.max(count - resolved, 0.1 * count);
    const wanted = Math.min(1e-3 * largest, Math.max(modes.leastRidge, (weight * noiseVariance) / amountVariance));
    if (explored && (Math.abs(Math.log10(wanted / ridge)) < 0.5 || round === MOST_ROUNDS)) {
      const deviation = Math.sqrt(Math.max(weight * noiseVariance, ridge * amountVariance));
      const converged = explored.converged && step.converged;
      let draws: Float64Array[] | undefined;
      const solution = { amounts, ridge, residual, noiseVariance, resolved, least: explored.least, converged };
      return { ...solution, draws: () => (draws ??= drawsOf(system, explored, deviation)) };
    }
    system = systemAt(problem, wanted, largest);
    if (wanted < PRECISE_RIDGE * largest) residual = addTo(values.slice(), system.model.apply(amounts), -1);
  }
}
