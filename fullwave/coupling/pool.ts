// The trials that are in play, and their fit to the scan.
import type { Ground } from '../../core/grounds/ground.ts';
import { type ComplexMatrix, complexMatrix } from '../../core/kernels/matrix.ts';
import { gram } from '../../core/kernels/multiply.ts';
import type { SolvedBody } from './body.ts';
import { picked, powers, product, sideBySide, sum, totalPower, weighted } from './columns.ts';
import { likeliestMixture } from './mixture.ts';
import type { CurrentPrior } from './prior.ts';
import type { Scene } from './scene.ts';
import { type Trial, trialReadings, trialVoltages } from './trial-sources.ts';

export interface Pool {
  readonly trials: readonly Trial[];
  /** A column for each trial: the body's unknowns, and the readings of both together. */
  readonly responses: ComplexMatrix;
  readonly columns: ComplexMatrix;
  /** Of each trial's weight, before the data are seen. */
  readonly variances: readonly number[];
}

export interface PoolFit {
  /** Without the trials that the scan has no use for, and with the variances that it suggests. */
  readonly pool: Pool;
  /** The factor on the loose dipoles' variances that the scan suggests. */
  readonly level: number;
  weightsFor(field: ComplexMatrix): ComplexMatrix;
  /** The real part of Zᴴ·C⁻¹·Z for columns Z of fields, where C is the covariance of trials, loose dipoles and noise. */
  misfit(fields: ComplexMatrix): Float64Array;
}

const STEPS = 5;
/**
 * The largest variance of a trial of full heat, and of a cold one, as shares of the squared moment that would give the
 * whole scan. Without these a source that the scan hardly sees can take any size.
 */
const [HOT, COLD] = [0.1, 0.001];

export const emptyPool = ({ seen, seenOfBody }: Scene): Pool => ({
  trials: [],
  responses: complexMatrix(seenOfBody.cols, 0),
  columns: complexMatrix(seen.rows, 0),
  variances: [],
});

export const someOf = (pool: Pool, kept: readonly number[]): Pool => ({
  trials: kept.map((i) => pool.trials[i]),
  responses: picked(pool.responses, 'all', kept),
  columns: picked(pool.columns, 'all', kept),
  variances: kept.map((i) => pool.variances[i]),
});

/** With more trials, which are expected to give `share` of the scan's power between them. */
export async function enlarged(
  pool: Pool,
  added: readonly Trial[],
  share: number,
  scene: Scene,
  body: SolvedBody,
  floor?: Ground,
): Promise<Pool> {
  if (added.length === 0) return pool;
  const { probes, path, reduced, seenOfBody, field } = scene;
  const responses = await body.solve(trialVoltages(body, added, path), floor);
  const columns = reduced(sum(product(seenOfBody, responses), trialReadings(probes, added, path)));
  const shown = powers(columns).reduce((total, power, at) => total + power * added[at % added.length].heat, 0);
  const factor = (share * totalPower(field)) / shown;
  return {
    trials: [...pool.trials, ...added],
    responses: sideBySide(pool.responses, responses),
    columns: sideBySide(pool.columns, columns),
    variances: [...pool.variances, ...added.map(({ heat }) => factor * heat)],
  };
}

/** `expected` is a first guess at the level. */
export function fitPool(
  pool: Pool,
  field: ComplexMatrix,
  { seen }: Scene,
  prior: CurrentPrior,
  expected: number,
): PoolFit {
  const white = prior.whiten(pool.columns);
  const places = pool.trials.map(({ centre }) => centre);
  const whole = (totalPower(field) * seen.cols) / totalPower(seen);
  const groups = pool.trials.map(({ centre, heat }, i) => ({
    group: places.indexOf(centre),
    start: pool.variances[i] / expected,
    most: whole * (HOT * heat + COLD),
  }));
  const { kept, spread, variances, noise: level } = likeliestMixture(white, prior.whiten(field), groups, STEPS);
  const explaining = product(spread, picked(white, 'all', kept), { b: 'adjoint' });
  return {
    pool: { ...someOf(pool, kept), variances: Array.from(variances, (variance) => variance * level) },
    level,
    weightsFor: (other) => product(spread, product(explaining, prior.whiten(other)), { a: 'adjoint' }),
    misfit(fields) {
      const whitened = weighted(prior.whiten(fields), () => level ** -0.5);
      const explained = gram(product(explaining, whitened), 'columns').re;
      return gram(whitened, 'columns').re.map((value, at) => value - explained[at]);
    },
  };
}
