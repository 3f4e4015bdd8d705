import { scoreErrorBars } from '../../../../bench/error-bars.ts';
import { regularGrid } from '../../../../core/fields/grid.ts';
import { resolveGround } from '../../../../core/grounds/materials.ts';
import { compare } from '../../../../core/metrics/enl.ts';
import { reconstruct } from '../../../../core/truncation/reconstruct.ts';
import { exactFarField } from '../../../../emulator/far-field.ts';
import { emulateScan } from '../../../../emulator/near-field.ts';
import { dipoleCloud } from '../../../../emulator/sources/cloud.ts';

export const BOX = [-2.25, 2.25, -0.9, 0.9, -0.2, 1];
export const frequencyHz = 120e6;
export const sources = dipoleCloud(BOX, 12, 3);
export const asphalt = resolveGround('asphalt', frequencyHz);
/** Wider than the usual 4 m, where the near field needs far more orders and the tests more time. */
export const radiusM = 6;
const common = { sources, frequencyHz, radiusM, wheelsZ: -0.4 };

/** At 5°, with noise at −60 dB. */
export const scanned = (range = {}) =>
  emulateScan({ ...common, grid: regularGrid(5, 110), impairments: { noise: -60 }, ...range });

/** A scan's pattern over a ground, against the closed form. */
export function graded(near, options = {}, ground = asphalt) {
  const result = reconstruct(near, { vehicleBox: BOX, wheelsZ: -0.4, ...options });
  const truth = exactFarField({ ...common, ground, grid: regularGrid(5, 90) });
  const far = result.pattern({ ground, grid: truth.grid });
  const codes = result.warnings.map(({ code }) => code);
  return {
    result,
    far,
    codes,
    errorDb: compare(truth, far).enlComplexDb,
    ...(far.error95 && scoreErrorBars(far, truth)),
  };
}
