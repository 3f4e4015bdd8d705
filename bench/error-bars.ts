import type { FarField } from '../core/fields/field.ts';

export interface ErrorBarScore {
  /** The share of directions in which the error is within `error95`. */
  readonly coverage: number;
  /** The rms of `error95` over the rms error, for θ from 70° to 90°. */
  readonly width: number;
}

/** How a pattern's error bars did against the truth on the same grid. */
export function scoreErrorBars({ grid, values, error95 }: FarField, truth: FarField): ErrorBarScore {
  if (!error95) throw new Error('the pattern has no error bars');
  let [held, bars, errors] = [0, 0, 0];
  for (const [sample, bound] of error95.entries()) {
    let error = 0;
    for (let at = 4 * sample; at < 4 * sample + 4; at++) error += (values[at] - truth.values[at]) ** 2;
    if (error <= bound * bound) held++;
    const theta = grid.thetaDeg[Math.floor(sample / grid.phiDeg.length)];
    if (theta < 70 || theta > 90) continue;
    bars += bound * bound;
    errors += error;
  }
  return { coverage: held / error95.length, width: Math.sqrt(bars / errors) };
}
