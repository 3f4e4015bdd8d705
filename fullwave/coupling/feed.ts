// The ground changes the antenna's impedance, and so its current I and the whole pattern. The scan tells neither I nor the
// impedance Z, but the fitted sources give both ΔZ·I² and R·I² as reactions, and ΔI/I = −ΔZ/(Z + 50 Ω).
import { type Complex, complex, div, scale } from '../../core/complex.ts';
import { plus } from '../../core/fields/vectors.ts';
import type { ComplexMatrix } from '../../core/kernels/matrix.ts';
import type { SolvedBody } from './body.ts';
import { conjugated, powers, product, reaction, sum, vectorPowers } from './columns.ts';
import type { Path } from './elements.ts';
import type { Sources } from './excitation.ts';
import { trialDipoles, trialReadings, trialVoltages } from './trial-sources.ts';

const SOURCE_OHMS = 50;
/** The mean real part of (R + 50 Ω)/(Z + 50 Ω) that is assumed, for the reactance that is not known. */
const DETUNED = 0.85;
/** No simple antenna has more. */
const MOST_OHMS = 50;

/** The real part of the trials' impedance matrix, with the body, times their weights. */
function resisted({ trials, responses, weights }: Sources, body: SolvedBody, path: Path, k: number): ComplexMatrix {
  // The real part of a dipole's field is smooth, so it may be read just beside the dipole.
  const beside = trials.map(({ centre, span }) => ({ centre: plus(centre, [0, 0, 0.01 / k]), span }));
  const throughBody = product(conjugated(trialVoltages(body, trials, path)), responses, { a: 'adjoint' });
  const { rows, cols, re } = sum(trialReadings(beside, trials, path), throughBody);
  return product({ rows, cols, re: re.map((value) => -value) }, weights);
}

/**
 * The share by which the antenna's current grows, when the reaction of its sources with the field there grows by
 * `change`, which is −ΔZ·I². `path` is that of the scan.
 */
export function feedChange(antenna: Sources, change: Complex, body: SolvedBody, path: Path, k: number): Complex {
  const { trials, weights } = antenna;
  const drop = resisted(antenna, body, path, k);
  const power = reaction(conjugated(weights), drop).re;
  if (!(power > 0)) return complex(0);
  // The moments along a quarter-wave antenna add up to I/k.
  const ohmsOf = (squares: Float64Array): number =>
    power / (k * squares.reduce((all, each) => all + Math.sqrt(each), 0)) ** 2;
  const inAir = vectorPowers(trialDipoles(trials, weights).moments);
  const inGaps = powers(weights).filter((_, i) => trials[i].gap !== undefined);
  const ohms = Math.min(MOST_OHMS, ohmsOf(inAir));
  // Weak sources that radiate strongly drive an antenna that is a part of the body's model, and is solved with it.
  const lacking = 1 / (1 + (ohmsOf(Float64Array.of(...inAir, ...inGaps)) / (2 * MOST_OHMS)) ** 4);
  // This is exp(2j·arg I) for sources of one phase. For others, such as two antennas, it is shorter, and less is changed.
  const turn = scale(reaction(weights, drop), 1 / power);
  const perOhm = scale(div(change, turn), (turn.re ** 2 + turn.im ** 2) / power);
  // Sources that are only a part of what radiates change only that part.
  const part = Math.max(0, 1 - 10 ** (antenna.unexplainedDb / 10));
  return scale(perOhm, (part * lacking * DETUNED * ohms) / (ohms + SOURCE_OHMS));
}
