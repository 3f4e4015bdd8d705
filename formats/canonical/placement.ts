import type { Grid } from '../../core/fields/grid.ts';
import { buildAxis, LEAST_SLACK_DEG, type Reading, slackOf } from './axis.ts';
import type { Page, Samples } from './samples.ts';

/** Ranks from this one up mark samples that came from beyond a pole. */
export const FIRST_FOLDED_RANK = 4;

/** Where each row of a file belongs on the canonical grid. */
export class Placement {
  readonly grid: Grid;
  /** Whether any θ lies beyond a pole. */
  readonly folds: boolean;
  /** By the place of a θ: 0 within 0–180°, 1 below, 2 above. */
  readonly #side: Uint8Array;
  readonly #row: Int32Array;
  /** By the place of a φ: 0 within 0–360°, 1 below, 2 at or above. */
  readonly #turn: Uint8Array;
  /** Two entries for the place of a φ: its column, and that of φ + 180°. */
  readonly #column: Int32Array;

  constructor(samples: Samples) {
    const thetas = samples.thetas.degrees.map((deg) => (deg < -180 - LEAST_SLACK_DEG ? deg + 360 : deg));
    const phis = samples.phis.degrees;
    const side = Uint8Array.from(thetas, (deg) => (deg < -LEAST_SLACK_DEG ? 1 : deg > 180 + LEAST_SLACK_DEG ? 2 : 0));
    this.#side = side;
    this.#turn = Uint8Array.from(phis, (deg) => (deg < -LEAST_SLACK_DEG ? 1 : deg > 360 - 0.006 ? 2 : 0));
    this.folds = side.some(Boolean);
    const rows = buildAxis(
      thetas.map((deg, i) => ({ deg: Math.abs(side[i] === 2 ? 360 - deg : deg), slackDeg: slackOf(deg) })),
      180,
    );
    this.#row = Int32Array.from(rows.places);

    const used = new Uint8Array(2 * phis.length);
    if (this.folds) {
      for (const { keys, count } of samples.pages) {
        for (let at = 0; at < 3 * count; at += 3) used[2 * keys[at + 1] + Math.sign(side[keys[at]])] = 1;
      }
    }
    const entries = [...used.keys()].filter((entry) => (this.folds ? used[entry] : entry % 2 === 0));
    const reading = (entry: number): Reading => {
      const printed = phis[entry >> 1];
      const turned = printed + 180 * (entry & 1);
      return { deg: turned - 360 * Math.floor((turned + LEAST_SLACK_DEG) / 360), slackDeg: slackOf(printed) };
    };
    const columns = buildAxis(entries.map(reading), 360);
    this.#column = new Int32Array(used.length);
    for (const [i, entry] of entries.entries()) this.#column[entry] = columns.places[i];
    this.grid = { thetaDeg: rows.axisDeg, phiDeg: columns.axisDeg };
  }

  /** The sample of the grid that a row of a page falls on. */
  cell({ keys }: Page, row: number): number {
    const theta = keys[3 * row];
    const column = this.#column[2 * keys[3 * row + 1] + (this.#side[theta] === 0 ? 0 : 1)];
    return this.#row[theta] * this.grid.phiDeg.length + column;
  }

  /** Of two rows for one direction, the one of lower rank is kept. Equal ranks mean that the row itself is repeated. */
  rank({ keys }: Page, row: number): number {
    return 1 + 3 * this.#side[keys[3 * row]] + this.#turn[keys[3 * row + 1]];
  }
}

/** A grid being filled. */
export interface Sheet {
  readonly grid: Grid;
  readonly values: Float64Array;
  /** In the order of the samples' extras. */
  readonly extras: readonly Float64Array[];
  /** For each sample, the rank of the row that filled it; 0 while it is empty. */
  readonly ranks: Uint8Array;
}
