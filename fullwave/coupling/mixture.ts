// Sparse Bayesian learning: each group of columns has a variance of its own, which climbs the marginal likelihood by
// MacKay's steps.
import type { ComplexMatrix } from '../../core/kernels/matrix.ts';
import { gram } from '../../core/kernels/multiply.ts';
import { picked, powers, product, sum, totalPower, weighted } from './columns.ts';
import { whitener } from './prior.ts';

export interface ColumnPrior {
  /** Columns with the same number share a variance. */
  readonly group: number;
  /** Its first variance, over that of the noise. */
  readonly start: number;
  /** Its largest variance. */
  readonly most: number;
}

export interface Mixture {
  /** The columns that still count. */
  readonly kept: readonly number[];
  /** The variance of the white noise that is left. */
  readonly noise: number;
  /** Over that variance: the prior one of each kept column's weight, and S with Sᴴ·S their posterior covariance. */
  readonly variances: Float64Array;
  readonly spread: ComplexMatrix;
}

/** A group goes when the data set less of its weights than this. */
const LEAST_DETERMINED = 0.003;

/** The mixture of `columns` that explains `field`, both whitened. */
export function likeliestMixture(
  columns: ComplexMatrix,
  field: ComplexMatrix,
  priors: readonly ColumnPrior[],
  steps: number,
): Mixture {
  const inner = gram(columns, 'columns') as ComplexMatrix;
  const along = product(columns, field, { a: 'adjoint' });
  let [kept, variances] = [priors.map((_, i) => i), Float64Array.from(priors, ({ start }) => start)];
  for (let step = 0; ; step++) {
    const deviations = variances.map(Math.sqrt);
    const precision = weighted(picked(inner, kept, kept), (row, column) => deviations[row] * deviations[column]);
    for (let i = 0; i < kept.length; i++) precision.re[i * (kept.length + 1)] += 1;
    const spread = weighted(whitener(precision), (_, column) => deviations[column]);
    const weights = product(spread, product(spread, picked(along, kept, [0])), { a: 'adjoint' });
    const strengths = powers(weights);
    const rest = totalPower(sum(field, product(picked(columns, 'all', kept), weights), -1));
    const noise = strengths.reduce((total, power, i) => total + power / variances[i], rest) / field.rows;
    if (step === steps) return { kept, variances, noise, spread };

    // How far the data, rather than the prior, set each weight: from 0 to 1.
    const determined = variances.map(() => 1);
    const doubts = powers(spread);
    for (let at = 0; at < doubts.length; at++) determined[at % kept.length] -= doubts[at] / variances[at % kept.length];
    const [power, share] = [new Float64Array(priors.length), new Float64Array(priors.length).fill(1e-12)];
    for (const [i, column] of kept.entries()) {
      power[priors[column].group] += strengths[i];
      share[priors[column].group] += Math.max(0, determined[i]);
    }
    const least = Math.min(LEAST_DETERMINED, Math.max(...share));
    kept = kept.filter((column) => share[priors[column].group] >= least);
    variances = Float64Array.from(kept, (column) => {
      const { group, most } = priors[column];
      return Math.min(most, power[group] / share[group]) / noise + 1e-200;
    });
  }
}
