import { rounded } from '../../core/units.ts';
import { formatCount } from '../limits.ts';
import type { Placement } from './placement.ts';
import type { Page, Samples } from './samples.ts';

/** The line of the row that `score` rates lowest. */
function bestLine(samples: Samples, score: (page: Page, row: number) => number): number {
  let [best, line] = [Infinity, 0];
  for (const page of samples.pages) {
    for (let row = 0; row < page.count; row++) {
      const rating = score(page, row);
      if (rating < best) [best, line] = [rating, page.keys[3 * row + 2]];
    }
  }
  return line;
}

function direction({ grid }: Placement, cell: number): string {
  const columns = grid.phiDeg.length;
  const [theta, phi] = [grid.thetaDeg[Math.floor(cell / columns)], grid.phiDeg[cell % columns]];
  return `θ = ${rounded(theta, 9)}°, φ = ${rounded(phi, 9)}°`;
}

export function repeatedRow(samples: Samples, placement: Placement, page: Page, row: number): Error {
  const [cell, rank] = [placement.cell(page, row), placement.rank(page, row)];
  const first = bestLine(samples, (other, i) =>
    placement.cell(other, i) === cell && placement.rank(other, i) === rank ? 0 : Infinity,
  );
  return samples.lines.refusal(
    `${direction(placement, cell)} is given twice with different values, here and on line ${first}; if these are different frequencies, the file must say so`,
    page.keys[3 * row + 2],
  );
}

export function holeRefusal(samples: Samples, placement: Placement, ranks: Uint8Array): Error {
  const columns = placement.grid.phiDeg.length;
  const [inRow, inColumn] = [placement.grid.thetaDeg, placement.grid.phiDeg].map(
    ({ length }) => new Int32Array(length),
  );
  let missing = 0;
  for (let cell = 0; cell < ranks.length; cell++) {
    if (ranks[cell] === 0) missing++;
    else {
      inRow[Math.floor(cell / columns)]++;
      inColumn[cell % columns]++;
    }
  }
  // A mistyped angle makes a row or column of its own, and that sample is then the one to point at.
  const [strayRow, strayColumn] = [columns > 2 ? inRow.indexOf(1) : -1, inRow.length > 2 ? inColumn.indexOf(1) : -1];
  const stray = ranks.findIndex(
    (rank, cell) => rank > 0 && (Math.floor(cell / columns) === strayRow || cell % columns === strayColumn),
  );
  const hole = ranks.indexOf(0);
  const blamed = stray < 0 ? hole : stray;
  const line = bestLine(samples, (page, row) => Math.abs(placement.cell(page, row) - blamed + 0.25));
  const cause =
    stray < 0
      ? `the sample at ${direction(placement, hole)}, next to this one, is missing`
      : `the sample at ${direction(placement, stray)} stands alone, so an angle is mistyped or samples are missing`;
  return samples.lines.refusal(
    `${cause} (${formatCount(missing)} of ${formatCount(ranks.length)} missing); every θ needs a sample at every φ`,
    line,
  );
}
