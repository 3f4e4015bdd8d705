import { hermitianEigen } from '../../core/kernels/eigen.ts';
import type { ComplexMatrix } from '../../core/kernels/matrix.ts';
import { gram } from '../../core/kernels/multiply.ts';
import { powers, product, totalPower, weighted } from './columns.ts';

/** The variances that are tried, as powers of ten from the one at which the strongest column just shows. */
const DECADES = Array.from({ length: 51 }, (_, i) => -2 + i / 5);

/**
 * The mixture of `columns` that explains `field`, both whitened. Column j has the prior deviation `deviations[j]` times
 * a factor, which takes the value of the largest marginal likelihood: a body that fits badly gets little weight.
 */
export function likeliestMixture(
  columns: ComplexMatrix,
  field: ComplexMatrix,
  deviations: Float64Array,
): ComplexMatrix {
  const scaled = weighted(columns, (_, column) => deviations[column]);
  const { values, vectors } = hermitianEigen(gram(scaled, 'columns'));
  const along = product(vectors, product(scaled, field, { a: 'adjoint' }), { a: 'adjoint' });
  const [alongPowers, total] = [powers(along), totalPower(field)];
  const cost = (ridge: number): number => {
    const explained = values.reduce((sum, value, i) => sum + alongPowers[i] / (value + ridge), 0);
    const volume = values.reduce((sum, value) => sum + Math.log1p(value / ridge), 0);
    return field.rows * Math.log(total - explained) + volume;
  };
  const ridge = DECADES.map((decade) => values[0] / 10 ** decade).reduce((best, next) =>
    cost(next) < cost(best) ? next : best,
  );
  return weighted(
    product(
      vectors,
      weighted(along, (row) => 1 / (values[row] + ridge)),
    ),
    (row) => deviations[row],
  );
}
