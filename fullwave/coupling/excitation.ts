// The currents that flowed during the scan, as the body's response to a mixture of trial sources, plus loose dipoles for
// whatever that leaves unexplained. Each round adds trials where the last asks for them, and fits both again.
import type { Vector3 } from '../../core/fields/box.ts';
import { distance } from '../../core/fields/vectors.ts';
import type { ComplexMatrix } from '../../core/kernels/matrix.ts';
import { powerDb } from '../../core/units.ts';
import { dipolesOn, type SolvedBody } from './body.ts';
import { powers, product, sum, totalPower, vectorPowers } from './columns.ts';
import { type Dipoles, pointAt, pointsOf } from './elements.ts';
import { gathered, lattice, locate, smoothed } from './locate.ts';
import { emptyPool, enlarged, fitPool, type Pool, someOf } from './pool.ts';
import { CurrentPrior } from './prior.ts';
import { Registration } from './register.ts';
import { type Measured, type Scene, sceneOf } from './scene.ts';
import { type HotSpot, placeTrials } from './trial-sources.ts';

/** Trials with their weights. */
export interface Sources extends Pick<Pool, 'trials' | 'responses'> {
  readonly weights: ComplexMatrix;
  /** The part of the near field that they and the body's response to them leave unexplained. */
  readonly unexplainedDb: number;
}

/** All in the frame of the body's model. */
export interface Excitation {
  readonly measured: Measured;
  readonly sources: Sources;
  readonly loose: Dipoles;
  /** The scan fitted again, with only the trials round the strongest source. */
  readonly antenna: Sources & { readonly place: Vector3 };
  /** From the model's place to the vehicle's. */
  readonly shift: Vector3;
}

/** How many trials each round adds, how closely round the hot spots, and the share of the power expected of them. */
const ROUNDS = [
  { count: 240, closeness: 1, share: 1 },
  { count: 120, closeness: 2, share: 0.03 },
  { count: 0, closeness: 2, share: 0 },
];
const MOST_AIR_POINTS = 60_000;
/** In wavelengths: how far an antenna reaches from its strongest part. */
const ANTENNA_REACH = 0.35;
/** The noise is taken to be at least this share of the loose dipoles' field. */
const LEAST_NOISE = 1e-3;
/** The heat of the strongest loose dipoles, against 1 for the strongest trial. */
const LOOSE_HEAT = 0.03;

/** For the next round: a model errs most where it did before, and where its currents are strong. */
function looseVariances(
  { sites, start, radiusM }: Scene,
  body: SolvedBody,
  left: Float64Array,
  response: ComplexMatrix,
): Float64Array {
  const densities = vectorPowers(dipolesOn(body, response).moments).map((power, i) => power / body.cells[i] ** 2);
  const [flowing] = gathered(sites, body.points, densities, radiusM);
  const most = Math.max(Number.MIN_VALUE, ...flowing);
  return start.map((variance, i) => variance * ((left[i] + 1e-4) ** 0.6 + (flowing[i] / most) ** 0.7));
}

function sourcesOf({ trials, responses, columns }: Pool, weights: ComplexMatrix, field: ComplexMatrix): Sources {
  const rest = sum(field, product(columns, weights), -1);
  return { trials, responses, weights, unexplainedDb: powerDb(totalPower(rest) / totalPower(field)) };
}

/** Of the trial that gives the probes most. */
function strongestPlace({ trials, columns }: Pool, weights: ComplexMatrix): Vector3 {
  const [strengths, shown] = [powers(weights), new Float64Array(trials.length)];
  for (const [at, power] of powers(columns).entries())
    shown[at % trials.length] += power * strengths[at % trials.length];
  return trials[shown.indexOf(Math.max(...shown))].centre;
}

function around(pool: Pool, place: Vector3, reachM: number): Pool {
  const gaps = pool.trials.map(({ centre }) => distance(centre, place));
  const most = Math.max(reachM, 2 * Math.min(...gaps));
  return someOf(
    pool,
    gaps.flatMap((gap, i) => (gap <= most ? [i] : [])),
  );
}

/** Fits the near field. It takes one factorisation of the body, over the floor or in free space. */
export async function findExcitation(measured: Measured, body: SolvedBody): Promise<Excitation> {
  const { box, noise, floor, antenna: told, pause } = measured;
  const scene = await sceneOf(measured, body);
  const { sites, start, seen, radiusM, wavelengthM, sizeM } = scene;
  const air = pointsOf(lattice(box, Math.min(wavelengthM / 10, sizeM / 40), MOST_AIR_POINTS));
  const { heat, moments } = await locate(scene, noise, pause);
  // Raising a body changes its answer to a floor, so over one it moves only sideways.
  const registration = new Registration(scene, { points: sites, moments }, floor ? [0, 0] : [-0.6 * box[4], Infinity]);
  const spotsOf = (shares: Float64Array, factor: number): HotSpot[] =>
    Array.from(shares, (share, i) => ({ place: pointAt(sites, i), heat: factor * share }));
  const meanPower = totalPower(scene.field) / seen.rows;
  let spots = told ? [{ place: told, heat: 1 }, ...spotsOf(heat, 0.1)] : spotsOf(heat, 1);
  let variances: Float64Array = heat.map((share, i) => share ** 0.7 * start[i]);
  let [pool, looseShare] = [emptyPool(scene), 0.01];
  for (let round = 0; ; round++) {
    const { count, closeness, share } = ROUNDS[round];
    await pause();
    const prior = new CurrentPrior(seen, variances, Math.max(LEAST_NOISE, noise / looseShare));
    const added = placeTrials(body, air, spots, radiusM / closeness, count, pool.trials);
    pool = await enlarged(pool, added, share, scene, body, floor);
    await pause();
    const fit = fitPool(pool, registration.field, scene, prior, (looseShare * meanPower) / prior.power);
    registration.step(fit.misfit);
    const { field, shift } = registration;
    const weights = fit.weightsFor(field);
    const loose = prior.moments(sum(field, product(fit.pool.columns, weights), -1));
    [pool, looseShare] = [fit.pool, (fit.level * prior.power) / meanPower];
    if (round === ROUNDS.length - 1) {
      const place = told ?? strongestPlace(pool, weights);
      const own = fitPool(around(pool, place, ANTENNA_REACH * wavelengthM), field, scene, prior, 10 * fit.level);
      const antenna = { ...sourcesOf(own.pool, own.weightsFor(field), field), place };
      return {
        measured,
        sources: sourcesOf(pool, weights, field),
        loose: { points: sites, moments: loose },
        antenna,
        shift,
      };
    }
    const left = smoothed(
      sites,
      vectorPowers(loose).map((power, i) => power / start[i]),
      radiusM,
    );
    const strengths = powers(weights);
    const peak = Math.max(...strengths);
    spots = [
      ...pool.trials.map(({ centre }, i) => ({ place: centre, heat: strengths[i] / peak })),
      ...spotsOf(left, LOOSE_HEAT),
    ];
    variances = looseVariances(scene, body, left, product(pool.responses, weights));
  }
}
