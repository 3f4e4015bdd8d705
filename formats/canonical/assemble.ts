import { type Field, peakLength, type SAMPLE_COLUMNS } from '../../core/fields/field.ts';
import { type Grid, sampleCount } from '../../core/fields/grid.ts';
import { powerDb, rounded } from '../../core/units.ts';
import type { Warn } from '../format.ts';
import { listed } from '../selection.ts';
import { skippedAngles } from './axis.ts';
import { applyFoldedRule, evidentRule, type Misfit, ruleFor, seamMisfit, settlePoleSide } from './folding.ts';
import { FIRST_FOLDED_RANK, Placement, type Sheet } from './placement.ts';
import { fillPoles } from './poles.ts';
import { gridlessRefusal, holeRefusal, radiiRefusal, repeatedRow } from './refusals.ts';
import type { NegativeTheta, Page, Samples } from './samples.ts';

type Gridded = Pick<Field, 'grid' | 'values' | (typeof SAMPLE_COLUMNS)[number]>;
type Filled = Omit<Sheet, 'ranks'>;

/** How the rows that give one direction twice compare. */
interface Overlap {
  /** Between a row from beyond a pole and one that is not. */
  readonly across: Misfit;
  /** Between others, such as φ = 0 and 360°. */
  seam: number;
  power: number;
}

/** Puts a page's rows on the sheet by the continuous rule. */
function placePage(samples: Samples, placement: Placement, page: Page, sheet: Sheet, overlap: Overlap): void {
  const { values, extras, ranks } = sheet;
  const { numbers, count } = page;
  const { width } = samples;
  for (let row = 0; row < count; row++) {
    const cell = placement.cell(page, row);
    const rank = placement.rank(page, row);
    const sign = rank < FIRST_FOLDED_RANK ? 1 : -1;
    const from = width * row;
    if (ranks[cell] !== 0) {
      let [difference, sum] = [0, 0];
      for (let part = 0; part < 4; part++) {
        difference += (values[4 * cell + part] - sign * numbers[from + part]) ** 2;
        sum += (values[4 * cell + part] + sign * numbers[from + part]) ** 2;
      }
      if (rank === ranks[cell] && difference > 1e-14 * sum) throw repeatedRow(samples, placement, page, row);
      overlap.power += (difference + sum) / 4;
      if (rank < FIRST_FOLDED_RANK === ranks[cell] < FIRST_FOLDED_RANK) overlap.seam += difference;
      else {
        overlap.across.continuous += difference;
        overlap.across.folded += sum;
      }
      if (rank >= ranks[cell]) continue;
    }
    ranks[cell] = rank;
    // Adding 0 turns −0 into 0.
    values[4 * cell] = sign * numbers[from] + 0;
    values[4 * cell + 1] = sign * numbers[from + 1] + 0;
    values[4 * cell + 2] = sign * numbers[from + 2] + 0;
    values[4 * cell + 3] = sign * numbers[from + 3] + 0;
    for (let i = 0; i < extras.length; i++) extras[i][cell] = numbers[from + 4 + i];
  }
}

/** Polar cuts that reach further on one side fold to no grid. Keeps the whole rows, or the whole columns if more. */
function cropped({ grid, values, extras, ranks }: Sheet): Filled | undefined {
  const width = grid.phiDeg.length;
  const [allRows, allColumns] = [[...grid.thetaDeg.keys()], [...grid.phiDeg.keys()]];
  const wholeRows = allRows.filter((row) => allColumns.every((column) => ranks[row * width + column]));
  const wholeColumns = allColumns.filter((column) => allRows.every((row) => ranks[row * width + column]));
  const byRows = wholeRows.length * width >= wholeColumns.length * allRows.length;
  const [rows, columns] = byRows ? [wholeRows, allColumns] : [allRows, wholeColumns];
  const cells = rows.flatMap((row) => columns.map((column) => row * width + column));
  if (cells.length === 0) return undefined;
  return {
    grid: { thetaDeg: rows.map((row) => grid.thetaDeg[row]), phiDeg: columns.map((column) => grid.phiDeg[column]) },
    values: new Float64Array(4 * cells.length).map((_, at) => values[4 * cells[at >> 2] + (at & 3)]),
    extras: extras.map((extra) => Float64Array.from(cells, (cell) => extra[cell])),
  };
}

function settleRule(samples: Samples, sheet: Sheet, across: Misfit, warn: Warn, given?: NegativeTheta): NegativeTheta {
  const peakPower = peakLength(sheet.values) ** 2;
  const evident = evidentRule(across, peakPower) ?? evidentRule(seamMisfit(sheet), peakPower);
  const rule = ruleFor(samples.rule, evident, given, warn);
  if (rule === 'folded') applyFoldedRule(sheet);
  return rule;
}

/** The canonical form: θ within 0–180°, φ from 0 up to 360°, both ascending, and each direction once. */
export function assemble(samples: Samples, warn: Warn, negativeTheta?: NegativeTheta): Gridded {
  if (samples.count === 0) throw samples.lines.refusal('there are no samples');
  if (samples.extras.includes('radiusM')) throw radiiRefusal(samples);
  // Placing many different angles is slow, and these plainly have too many.
  const [thetas, phis] = [samples.thetas, samples.phis].map(
    ({ degrees }) => new Set(degrees.map((deg) => Math.round(20 * deg))).size,
  );
  if (thetas * phis > 40 * samples.count + 1e5)
    throw gridlessRefusal(samples, samples.thetas.degrees.length, samples.phis.degrees.length);
  const placement = new Placement(samples);
  const { grid } = placement;
  const cells = sampleCount(grid);
  if (cells > 4 * samples.count + 1e4) {
    throw gridlessRefusal(samples, grid.thetaDeg.length, grid.phiDeg.length);
  }
  const extras = samples.extras.map(() => new Float64Array(cells));
  const named = ({ grid, values, extras }: Filled): Gridded => ({
    grid,
    values,
    ...Object.fromEntries(samples.extras.map((name, i) => [name, extras[i]])),
  });
  const sheet: Sheet = { grid, values: new Float64Array(4 * cells), ranks: new Uint8Array(cells), extras };
  const overlap: Overlap = { across: { continuous: 0, folded: 0 }, seam: 0, power: 0 };
  for (const page of samples.pages) placePage(samples, placement, page, sheet, overlap);
  const rule = placement.folds ? settleRule(samples, sheet, overlap.across, warn, negativeTheta) : samples.rule;
  if (rule === 'folded') settlePoleSide(sheet, placement.folds && samples.rule === 'folded');
  warnOfOverlap(overlap.seam + overlap.across[rule], overlap.power, sheet, warn);
  warnOfSkipped(grid, warn);
  fillPoles(sheet, placement.folds);
  if (!sheet.ranks.includes(0)) return named(sheet);
  const kept =
    placement.folds && samples.count === samples.thetas.degrees.length * samples.phis.degrees.length && cropped(sheet);
  if (!kept) throw holeRefusal(samples, placement, sheet.ranks);
  const dropped = sheet.ranks.reduce((count, rank) => count + Math.sign(rank), 0) - sampleCount(kept.grid);
  warn('uneven-cuts', `the cuts differ on the two sides of the pole; ${dropped} samples with no partner were left out`);
  return named(kept);
}

function warnOfOverlap(misfit: number, power: number, { values }: Sheet, warn: Warn): void {
  // Doubled samples that lie in a null differ by their noise alone.
  if (misfit <= 0.1 * power || misfit <= 1e-3 * peakLength(values) ** 2) return;
  warn(
    'doubled-samples-differ',
    `directions that are given twice, such as φ = 0° and 360°, differ by ${powerDb(misfit / power).toFixed(1)} dB of their level; those within θ 0–180° and φ 0–360° were kept`,
  );
}

function warnOfSkipped(grid: Grid, warn: Warn): void {
  const skipped: string[] = [];
  let count = 0;
  for (const [name, axisDeg] of [['θ', grid.thetaDeg] as const, ['φ', grid.phiDeg] as const]) {
    const angles = skippedAngles(axisDeg).map((deg) => `${rounded(deg, 9)}°`);
    if (angles.length > 0) skipped.push(`${name} = ${listed(angles)}`);
    count += angles.length;
  }
  if (count > 0)
    warn(
      'skipped-angle',
      `its even steps skip ${skipped.join(' and ')}, which ${count > 1 ? 'have' : 'has'} no samples`,
    );
}
