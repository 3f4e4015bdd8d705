import { type Complex, complex, div } from '../../core/complex.ts';
import type { FarField } from '../../core/fields/field.ts';
import { weighted } from '../../core/fields/resample.ts';

export interface Fit {
  /** The number that `expected` is best multiplied by. */
  readonly factor: Complex;
  /** `test` with that factor taken out. */
  readonly corrected: FarField;
}

/** Least squares for test = factor · expected, on one grid. Undefined when they have nothing in common. */
export function fitFactor(expected: FarField, test: FarField): Fit | undefined {
  let [re, im, power] = [0, 0, 0];
  for (let at = 0; at < expected.values.length; at += 2) {
    const [a, b] = [expected.values[at], expected.values[at + 1]];
    re += a * test.values[at] + b * test.values[at + 1];
    im += a * test.values[at + 1] - b * test.values[at];
    power += a * a + b * b;
  }
  const factor = complex(re / power, im / power);
  if (!(Math.hypot(factor.re, factor.im) > 1e-100)) return undefined;
  const inverse = div(complex(1), factor);
  return { factor, corrected: weighted(test, () => inverse) };
}

/** Where `cost` is least within ±`span` of `centre`: a scan at `step`, then ever finer scans round the best point. */
export function leastAlong(cost: (x: number) => number, centre: number, span: number, step: number): number {
  let best = { x: centre, cost: cost(centre) };
  for (let round = 0, [reach, stride] = [span, step]; round < 7; round++, [reach, stride] = [stride, stride / 4]) {
    const middle = best.x;
    for (let x = middle - reach; x <= middle + reach; x += stride) {
      const here = cost(x);
      if (here < best.cost) best = { x, cost: here };
    }
  }
  return best.x;
}
