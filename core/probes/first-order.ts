import { abs, type Complex, complex, div } from '../complex.ts';
import { wavenumber } from '../constants.ts';
import type { ProbeElement, ProbePattern } from '../fields/probe.ts';
import { complexMatrix } from '../kernels/matrix.ts';
import { radialFactors } from '../waves/radial.ts';
import { leastSquares } from './least-squares.ts';
import { portResponses } from './response.ts';

const PLACES = [-2, -1, 0, 1, 2];
/** Past this many orders the fit would learn nothing more of a probe. */
const LARGEST_KR = 60;

/** Elements on the axis that read the waves nearly as the patterns' first order does. They stand in for it in plans. */
export function nearestElements(
  patterns: readonly ProbePattern[],
  frequencyHz: number,
  rangeM: number,
): ProbeElement[] {
  const k = wavenumber(frequencyHz);
  const radiusM = Math.min(rangeM, LARGEST_KR / k);
  const order = Math.ceil(0.8 * k * radiusM) + 12;
  const offsets = PLACES.map((place) => place * Math.min(Math.PI / 4 / k, 0.04 * radiusM));
  const radial = offsets.map((offsetM) => radialFactors(order, k, radiusM + offsetM));
  const factors = portResponses(patterns, k, radiusM, order).find(({ mu }) => mu === 1)?.factors ?? [];
  const model = complexMatrix(2 * order, 2 * offsets.length);
  for (let row = 0; row < model.rows; row++) {
    const [n, isTm] = [1 + (row >> 1), row & 1];
    // What a wave with m = 1 has of Ex on the axis.
    const size = Math.sqrt((2 * n + 1) / (16 * Math.PI));
    const wanted = div(
      complex(factors[8 * n + 2 * isTm], factors[8 * n + 2 * isTm + 1]),
      isTm ? complex(size) : complex(0, size),
    );
    for (let column = 0; column < model.cols && abs(wanted) > 0; column++) {
      const own = radial[column >> 1][isTm === (column & 1) ? 'te' : 'tm'];
      const { re, im } = div(complex(own[2 * n], own[2 * n + 1]), wanted);
      [model.re[row * model.cols + column], model.im[row * model.cols + column]] = [re, im];
    }
  }
  const { re, im } = leastSquares(model, { rows: model.rows, cols: 1, re: new Float64Array(model.rows).fill(1) });
  const weight = (at: number): Complex => complex(re[at], im[at]);
  return offsets.map((offsetM, i) => ({ offsetM, electric: weight(2 * i), magnetic: weight(2 * i + 1) }));
}
