// The quick look that every scan gets: whether any one port of any one row disagrees with all the others.
import { type ComplexMatrix, complexMatrix } from '../../../kernels/matrix.ts';
import { multiply } from '../../../kernels/multiply.ts';
import type { Fit } from '../../currents/fit.ts';
import type { Scan } from '../../scan.ts';
import { LEAST_PRECISION, type Order, ordersOf, significance, signsOf } from './lines.ts';

/** Chance passes this in one channel in 160,000. */
const SUSPECT = 12;
/** And this in one row in a hundred. */
const ROUGH = 4;
const STANDS_OUT = 15;

function dataOf({ spectrum, maxM, range }: Scan, m: number): ComplexMatrix {
  const signs = signsOf(m);
  const data = complexMatrix(2 * range.thetaDeg.length, signs.length);
  for (const [column, sign] of signs.entries()) {
    for (let channel = 0, at = 2 * data.rows * (maxM + sign * m); channel < data.rows; channel++, at += 2) {
      const factor = channel % 2 ? 1 : sign;
      data.re[channel * data.cols + column] = factor * spectrum[at];
      data.im[channel * data.cols + column] = factor * spectrum[at + 1];
    }
  }
  return data;
}

function residualOf({ parts }: Order, data: ComplexMatrix): ComplexMatrix {
  const residual = { ...data, re: data.re.slice(), im: data.im.slice() };
  for (const { fields, weights } of parts) {
    const amounts = multiply(fields, data, { a: 'adjoint' }) as ComplexMatrix;
    for (let at = 0; at < amounts.re.length; at++) {
      amounts.re[at] *= weights[Math.floor(at / data.cols)];
      amounts.im[at] *= weights[Math.floor(at / data.cols)];
    }
    const { re, im } = multiply(fields, amounts) as ComplexMatrix;
    for (let at = 0; at < re.length; at++) {
      residual.re[at] -= re[at];
      residual.im[at] -= im[at];
    }
  }
  return residual;
}

function diagonalOf({ parts }: Order): Float64Array {
  const diagonal = new Float64Array(parts[0].fields.rows).fill(1);
  for (const { fields, weights } of parts) {
    const { rows, cols, re, im } = fields;
    for (let channel = 0, at = 0; channel < rows; channel++) {
      let sum = 0;
      for (let mode = 0; mode < cols; mode++, at++) sum += weights[mode] * (re[at] * re[at] + im[at] * im[at]);
      diagonal[channel] -= sum;
    }
  }
  return diagonal;
}

/** How far a sum of `count` squared residuals, each of mean 1, stands out, as a log likelihood. */
export function excessOf(sum: number, count: number): number {
  return sum > count ? sum - count - count * Math.log(sum / count) : 0;
}

/**
 * Whether some channel would fit better with another gain, or is further from the rest than noise of this variance. A
 * scan is `rough` if that holds for many and none stands out, as on any arch whose probes all differ a little.
 */
export function screenProbes(scan: Scan, fit: Fit, variance: number): 'quiet' | 'rough' | 'suspect' {
  const channels = 2 * scan.range.thetaDeg.length;
  const [pullRe, pullIm, powers, misses] = [0, 1, 2, 3].map(() => new Float64Array(channels));
  let lines = 0;
  for (const order of ordersOf(fit)) {
    const data = dataOf(scan, order.m);
    const [{ re, im }, diagonal] = [residualOf(order, data), diagonalOf(order)];
    lines += data.cols;
    for (let channel = 0, at = 0; channel < channels; channel++) {
      const precision = Math.max(LEAST_PRECISION, diagonal[channel]);
      for (let column = 0; column < data.cols; column++, at++) {
        pullRe[channel] += data.re[at] * re[at] + data.im[at] * im[at];
        pullIm[channel] += data.re[at] * im[at] - data.im[at] * re[at];
        powers[channel] += precision * (data.re[at] ** 2 + data.im[at] ** 2);
        misses[channel] += (re[at] ** 2 + im[at] ** 2) / precision;
      }
    }
  }
  const scores = powers.map((power, channel) => {
    const pull = Math.hypot(pullRe[channel], pullIm[channel]);
    return Math.max(significance(pull, power, lines, variance), excessOf(misses[channel] / variance, lines));
  });
  const byRow = new Float64Array(channels / 2).map((_, row) => Math.max(scores[2 * row], scores[2 * row + 1])).sort();
  const [usual, worst] = [byRow[Math.floor(0.65 * byRow.length)], byRow[byRow.length - 1]];
  if (usual > ROUGH) return worst > STANDS_OUT * usual ? 'suspect' : 'rough';
  return worst > SUSPECT ? 'suspect' : 'quiet';
}
