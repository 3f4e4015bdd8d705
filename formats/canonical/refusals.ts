import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/limits.ts';
import { rounded } from '../../core/units.ts';
import type { Placement } from './placement.ts';
import type { Page, Samples } from './samples.ts';

/** Samples that fill no grid. A transform takes them all the same; other jobs cannot. */
export class NoGridError extends InputError {
  /** For a job that goes on: what looks like an accident, where something does. */
  readonly doubt?: string;

  constructor(refusal: Error, doubt?: string) {
    super(refusal.message);
    this.doubt = doubt;
  }
}

const NEEDS_GRID = 'every θ needs a sample at every φ, except for `transform` with eqc';

export function gridlessRefusal(samples: Samples, thetas: number, phis: number): Error {
  const cause = `the ${formatCount(samples.count)} samples from here on lie on no grid: they have ${thetas} values of θ and ${phis} of φ, and ${NEEDS_GRID}`;
  return new NoGridError(samples.lines.refusal(cause, samples.pages[0].keys[2]));
}

export function radiiRefusal(samples: Samples): Error {
  const cause = 'the samples from here on differ in their radius, which only `transform` with eqc takes';
  return new NoGridError(samples.lines.refusal(cause, samples.pages[0].keys[2]));
}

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
  const cause = `${direction(placement, cell)} is given twice with different values, here and on line ${first}; if these are different frequencies or ports, the file must say so`;
  return new NoGridError(samples.lines.refusal(cause, page.keys[3 * row + 2]));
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
  const counted = `${cause} (${formatCount(missing)} of ${formatCount(ranks.length)} missing)`;
  // Fewer samples in even steps, as near a pole, are meant; so is whatever is far from a grid.
  const isThinned = (count: number, row: number): boolean =>
    columns % count === 0 &&
    ranks
      .subarray(row * columns, (row + 1) * columns)
      .every((rank, at, all) => rank > 0 === all[(at + columns / count) % columns] > 0);
  const accidental = missing < ranks.length / 4 && !inRow.every(isThinned);
  return new NoGridError(
    samples.lines.refusal(`${counted}; ${NEEDS_GRID}`, line),
    accidental ? `line ${line}: ${counted}` : undefined,
  );
}
