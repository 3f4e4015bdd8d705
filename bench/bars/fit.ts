// Fits the model of the coupling's size: least squares for the exponents, then the factor that gives a coverage.
import { quantile, sum } from 'd3-array';
import { antennaOf, type COUPLING_MODEL, couplingSize, couplingTerms } from '../../core/grounds/coupling-size.ts';
import { radiatorOf } from '../../core/grounds/total-bars.ts';
import { hermitianEigen } from '../../core/kernels/eigen.ts';
import { gram } from '../../core/kernels/multiply.ts';
import { couplingPart } from '../../core/metrics/trust.ts';
import { WHEELS_Z } from '../car.ts';
import { type Case, errorAt, samplesOf } from './cases.ts';

/** More than 95 %, because a vehicle that the model misjudges is misjudged in all directions at once. */
const COVERAGE = 0.985;

function leastSquares(rows: readonly (readonly number[])[], targets: readonly number[]): number[] {
  const cols = rows[0].length;
  const { values, vectors } = hermitianEigen(
    gram({ rows: rows.length, cols, re: Float64Array.from(rows.flat()) }, 'columns'),
  );
  const right = rows[0].map((_, i) => sum(rows, (row, at) => row[i] * targets[at]));
  const along = right.map((_, j) => sum(right, (value, i) => value * vectors.re[i * cols + j]) / values[j]);
  return right.map((_, i) => sum(along, (value, j) => value * vectors.re[i * cols + j]));
}

/** Each case's terms, and for each direction near the horizon, where truncation is slight, the size that would just hold its error. */
function needed(each: Case): { terms: number[]; sizes: number[] } {
  const stance = { ground: each.ground, frequencyHz: each.fitted.near.frequencyHz, scale: 1 };
  const { powers, centreZ } = radiatorOf(each.fitted.reconstruction.waves, stance.frequencyHz);
  const antenna = antennaOf(powers, centreZ - WHEELS_Z);
  const [{ error95 }, coupling] = [each.pattern, couplingPart(each.pattern)];
  if (!error95 || !coupling) throw new Error(`${each.name} has no bars`);
  const present = couplingSize(stance, antenna);
  const sizes = samplesOf(each, [60, 90]).map(
    (at) => (present * Math.sqrt(Math.max(0, errorAt(each, at) ** 2 - error95[at] ** 2))) / coupling[at],
  );
  return { terms: couplingTerms(stance, antenna), sizes };
}

/** The model, and the rms in dB by which the cases scatter about it. */
export function fitCouplingModel(cases: readonly Case[]): typeof COUPLING_MODEL & { readonly scatterDb: number } {
  const all = cases.map(needed);
  const targets = all.map(({ sizes }) => Math.log(quantile(sizes, 0.95) ?? Number.NaN));
  const [offset, ...exponents] = leastSquares(
    all.map(({ terms }) => [1, ...terms.map(Math.log)]),
    targets,
  );
  const trends = all.map(({ terms }) => sum(terms, (term, i) => exponents[i] * Math.log(term)));
  const factors = all.flatMap(({ sizes }, i) => sizes.map((size) => size / Math.exp(trends[i])));
  const scatter = Math.sqrt(sum(targets, (target, i) => (target - offset - trends[i]) ** 2) / all.length);
  return { factor: quantile(factors, COVERAGE) ?? Number.NaN, exponents, scatterDb: (20 / Math.LN10) * scatter };
}
