import { abs, type Complex } from '../../core/complex.ts';
import { DEG, wavenumber } from '../../core/constants.ts';
import type { FarField } from '../../core/fields/field.ts';
import { rowsWithin } from '../../core/fields/grid.ts';
import { recentred, sampledOn, weighted } from '../../core/fields/resample.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { applyGround, imageWeights } from '../../core/grounds/image.ts';
import { compare, type ThetaWindow } from '../../core/metrics/enl.ts';
import { amplitudeDb, rounded } from '../../core/units.ts';
import { fitFactor, leastAlong } from './fit.ts';
import { conjugated, REARRANGEMENTS } from './rearrangements.ts';

/** A result that is in doubt, and the truth to hold it against. */
export interface Suspect {
  /** What the software gave: the free-space pattern, or with `appliesGround` the pattern over the ground. */
  readonly output: FarField;
  readonly appliesGround: boolean;
  /** The right pattern over the ground. */
  readonly expected: FarField;
  /** The true free-space pattern, without which slips within the software's own image theory cannot be tried. */
  readonly free?: FarField;
  /** What zero padding makes of the conjugate of the near field. */
  readonly ofConjugate?: FarField;
  readonly ground: Ground;
  readonly frequencyHz: number;
  readonly wheelsZ: number;
  readonly window: ThetaWindow;
}

export interface ConventionError {
  readonly explanation: string;
  /** Whether it changes no level and no polarisation. */
  readonly phaseOnly: boolean;
}

/** A guess at what went wrong: if it is right, `test` equals `expected`. */
interface Guess {
  readonly causes: readonly string[];
  readonly expected: FarField;
  readonly test: FarField;
  readonly phaseOnly?: boolean;
  /** Whether `expected` is our own imitation of the slip, so that what is left says nothing of the software. */
  readonly approximate?: boolean;
}

/** Each cause that is named has to lower the complex ENL by this much. */
const GAIN_PER_CAUSE_DB = 6;
/** A guess that leaves more than this share of the pattern's power in the error explains nothing. */
const UNEXPLAINED_DB = -10;
/** Differences under this level are rounding. */
const ROUNDING_DB = -90;
const HEIGHT_SPAN_M = 3;
const MOST_COLUMNS = 72;

/** Image theory with Γh on Eφ and Γs on Eθ. */
function withSwappedCoefficients(free: FarField, { ground, frequencyHz, wheelsZ }: Suspect, over: FarField): FarField {
  const { thetaDeg, phiDeg } = over.grid;
  const up = sampledOn(free, over.grid);
  const down = sampledOn(free, { thetaDeg: thetaDeg.map((theta) => 180 - theta), phiDeg });
  const [onPhi, onTheta] = (['theta', 'phi'] as const).map((part) =>
    weighted(down, (theta) => imageWeights(ground, frequencyHz, wheelsZ, 180 - theta)[part]),
  );
  return { ...up, values: up.values.map((value, at) => value + (at & 2 ? onPhi : onTheta).values[at]) };
}

function describeFactor(factor: Complex): { text: string; phaseOnly: boolean } {
  const phaseDeg = Math.atan2(factor.im, factor.re) / DEG;
  const levelDb = amplitudeDb(abs(factor));
  const phase = `a constant phase of ${phaseDeg.toFixed(0)}°`;
  if (Math.abs(levelDb) < 0.1 && Math.abs(phaseDeg) >= 1) return { text: phase, phaseOnly: true };
  const scale = `a scale factor of ${rounded(abs(factor))} (${levelDb.toFixed(2)} dB)`;
  return { text: Math.abs(phaseDeg) < 1 ? scale : `${scale} with ${phase}`, phaseOnly: false };
}

function* guesses(suspect: Suspect): Generator<Guess> {
  const { appliesGround, ground, frequencyHz, wheelsZ, window } = suspect;
  const { grid } = suspect.expected;
  const upper = rowsWithin(grid, ...window).map((row) => grid.thetaDeg[row]);
  // Every n-th φ, with n a divisor of the count so that each keeps its mirror image.
  let stride = Math.ceil(grid.phiDeg.length / MOST_COLUMNS);
  while (grid.phiDeg.length % stride !== 0) stride--;
  const phiDeg = grid.phiDeg.filter((_, column) => column % stride === 0);
  const both = { thetaDeg: [...new Set([...upper, ...upper.map((theta) => 180 - theta).reverse()])], phiDeg };
  const expected = sampledOn(suspect.expected, { thetaDeg: upper, phiDeg });
  const output = sampledOn({ ...suspect.output, frequencyHz }, appliesGround ? expected.grid : both);
  const over = (far: FarField): FarField => (appliesGround ? far : applyGround(far, ground, wheelsZ));

  yield { causes: [], expected, test: over(output), phaseOnly: true };
  for (const [i, first] of REARRANGEMENTS.entries()) {
    const once = first.undo(output);
    if (!once) continue;
    yield { causes: [first.description], expected, test: over(once) };
    for (const second of REARRANGEMENTS.slice(i + 1).filter(({ description }) => description !== first.description)) {
      const twice = second.undo(once);
      if (twice) yield { causes: [first.description, second.description], expected, test: over(twice) };
    }
  }

  if (suspect.ofConjugate) {
    // Such software takes the outgoing waves for incoming ones, so no change to its output can undo the slip.
    const causes = ['the other time convention on its input: it reads the conjugate of the near field'];
    const misread = sampledOn(suspect.ofConjugate, both);
    for (const far of [misread, conjugated(misread)]) {
      yield { causes, expected: applyGround(far, ground, wheelsZ), test: over(output), approximate: true };
    }
  }

  // The image's phase turns by 2k·cosθ for each metre of height; the scan takes it half a radian at a time.
  const step = Math.min(0.1, 0.25 / (wavenumber(frequencyHz) * Math.cos(upper[0] * DEG)));
  const bestHeight = (guessAt: (z: number) => Guess): Guess => {
    const cost = (z: number): number => {
      const guess = guessAt(z);
      return compare(guess.expected, fitFactor(guess.expected, guess.test)?.corrected ?? guess.test, window)
        .enlComplexDb;
    };
    return guessAt(leastAlong(cost, 0, HEIGHT_SPAN_M, step));
  };
  const metres = (z: number): string => `z = ${Number(z.toFixed(3))} m`;
  yield bestHeight((z) => ({
    causes: [
      appliesGround
        ? `a phase referred to ${metres(z)} and not to the centre of the range`
        : `a wrong ground height: the phase is referred to ${metres(z)} and not to the centre of the range`,
    ],
    expected,
    test: over(recentred(output, frequencyHz, z)),
    phaseOnly: appliesGround,
  }));

  const free = appliesGround && suspect.free && sampledOn(suspect.free, both);
  if (!free || free.values.length !== 4 * both.thetaDeg.length * phiDeg.length) return;
  yield bestHeight((z) => ({
    causes: [`a wrong ground height: ${metres(z)}, where the wheels are at ${metres(wheelsZ)}`],
    expected: applyGround(free, ground, z),
    test: output,
  }));
  const swapped = withSwappedCoefficients(free, suspect, expected);
  yield { causes: ['swapped reflection coefficients (Γh for Γs)'], expected: swapped, test: output };
  yield {
    causes: ['a pattern to which no ground was applied'],
    expected: sampledOn(free, expected.grid),
    test: output,
  };
}

/** Tries the usual slips, alone, in pairs and with a constant factor, and names the simplest that explains the error. */
export function findConventionError(suspect: Suspect): ConventionError | undefined {
  const level = (expected: FarField, test: FarField): number => compare(expected, test, suspect.window).enlComplexDb;
  const ranked = [...guesses(suspect)]
    .flatMap((guess): Guess[] => {
      const fit = fitFactor(guess.expected, guess.test);
      if (!fit) return [guess];
      const { text, phaseOnly } = describeFactor(fit.factor);
      const causes = [...guess.causes, text];
      return [guess, { ...guess, causes, test: fit.corrected, phaseOnly: guess.phaseOnly && phaseOnly }];
    })
    .filter(({ expected }) => expected.values.some((value) => value !== 0))
    .map((guess) => {
      const enlDb = level(guess.expected, guess.test);
      return { ...guess, enlDb, cost: Math.max(enlDb, ROUNDING_DB) + GAIN_PER_CAUSE_DB * guess.causes.length };
    })
    // Of two guesses that do about as well, the earlier is the plainer.
    .reduce((best, guess) => (guess.cost < best.cost - 0.5 ? guess : best));
  const nothing = { ...ranked.expected, values: new Float64Array(ranked.expected.values.length) };
  if (ranked.causes.length === 0 || ranked.enlDb > level(ranked.expected, nothing) + UNEXPLAINED_DB) return undefined;
  const rest = ranked.approximate ? '' : `; without that, the complex ENL would be about ${ranked.enlDb.toFixed(0)} dB`;
  return {
    explanation: `the error is explained by ${ranked.causes.join(' and ')}${rest}`,
    phaseOnly: ranked.phaseOnly ?? false,
  };
}
