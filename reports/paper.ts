import type { Outcome, ResultRow } from '../results/outcome.ts';

export const PAPER =
  'F. Saccardi, F. Mioc, A. Giacomini and L. J. Foged, “Estimation of the Realistic Ground Effect in Free-Space Automotive Measurements”';

/** What the paper's 1:12 car gains from asphalt or soil on the averaged azimuth cut, at 1.5 GHz. */
export const PAPER_GAIN_CHANGE_DB = 2.5;

const TABLE_I = new Map([
  ['free-space', -19.0],
  ['zp', -25.3],
  ['imf', -30.6],
  ['eqc', -30.3],
]);

/** The paper's ENL for this row, if the row repeats the paper's test: absorber floor, asphalt, 600 MHz. */
export function paperEnlDb(outcome: Outcome, row: ResultRow): number | undefined {
  const same = row.ground === 'asphalt' && row.floor === 'absorber' && Math.abs(row.frequencyHz - 600e6) < 1e5;
  return outcome.paper === 'table' && same ? TABLE_I.get(row.method) : undefined;
}
