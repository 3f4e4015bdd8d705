import { DEG } from '../constants.ts';
import { InputError } from '../errors.ts';
import { type FarField, samplePower } from '../fields/field.ts';
import { ANGLE_TOLERANCE_DEG, type Grid, isFullCircle, rowsWithin } from '../fields/grid.ts';
import { amplitudeDb, powerDb } from '../units.ts';
import { averagedAzimuthCut, type ThetaWindow } from './enl.ts';

/** What vehicle makers ask of one band of elevation. Levels are 4π·|F|² over the radiated power. */
export interface BandFigures {
  readonly peakDbi: number;
  /** The mean power over the band's solid angle. */
  readonly averageDbi: number;
  /** Highest over lowest level of the band's averaged azimuth cut. */
  readonly rippleDb: number;
}

/** Whether the grid goes all round, has a row in the band and stops less than one step short of either edge. */
export function coversBand(grid: Grid, [from, to]: ThetaWindow): boolean {
  const { thetaDeg } = grid;
  if (thetaDeg.length < 2 || !isFullCircle(grid) || rowsWithin(grid, from, to).length === 0) return false;
  const last = thetaDeg.length - 1;
  const [before, after] = [2 * thetaDeg[0] - thetaDeg[1], 2 * thetaDeg[last] - thetaDeg[last - 1]];
  return before < from - ANGLE_TOLERANCE_DEG && after > to + ANGLE_TOLERANCE_DEG;
}

function requireBand(grid: Grid, [from, to]: ThetaWindow): void {
  if (!coversBand(grid, [from, to]))
    throw new InputError(`the pattern does not cover θ from ${from}° to ${to}° all round`);
}

/** Visits each sample of the band with its solid angle. Cells meet half way between rows, and fill the band. */
function eachCell(grid: Grid, band: ThetaWindow, visit: (sample: number, solidAngleSr: number) => void): void {
  const [from, to] = band;
  requireBand(grid, band);
  const rows = rowsWithin(grid, from, to);
  const columns = grid.phiDeg.length;
  const between = (row: number): number => (grid.thetaDeg[row] + grid.thetaDeg[row + 1]) / 2;
  for (const row of rows) {
    const [top, bottom] = [row === rows[0] ? from : between(row - 1), row === rows.at(-1) ? to : between(row)];
    const solidAngleSr = (2 * Math.PI * (Math.cos(top * DEG) - Math.cos(bottom * DEG))) / columns;
    for (let column = 0; column < columns; column++) visit(row * columns + column, solidAngleSr);
  }
}

function solidAngle([from, to]: ThetaWindow): number {
  if (!(to > from)) throw new InputError(`a band must have some width, and θ from ${from}° to ${to}° has none`);
  return 2 * Math.PI * (Math.cos(from * DEG) - Math.cos(to * DEG));
}

/** ∫ density dΩ over the band. */
export function integrateBand(grid: Grid, band: ThetaWindow, density: (sample: number) => number): number {
  let sum = 0;
  eachCell(grid, band, (sample, solidAngleSr) => {
    sum += density(sample) * solidAngleSr;
  });
  return sum;
}

/** ∫|F|² dΩ over the band, in V². Over 2·Z0 it is the partial radiated power in watts. */
export function bandPower(far: FarField, band: ThetaWindow = [0, 180]): number {
  return integrateBand(far.grid, band, (sample) => samplePower(far.values, sample));
}

function levelDbi(power: number, radiatedPower: number): number {
  if (!(radiatedPower > 0)) throw new InputError('the radiated power must be more than zero');
  return powerDb((4 * Math.PI * power) / radiatedPower);
}

/** `radiatedPower` is the `bandPower` of the whole free-space pattern, also for a pattern over a ground. */
export function bandFigures(far: FarField, band: ThetaWindow, radiatedPower: number): BandFigures {
  let peak = 0;
  eachCell(far.grid, band, (sample) => {
    peak = Math.max(peak, samplePower(far.values, sample));
  });
  const cut = averagedAzimuthCut(far, band);
  return {
    peakDbi: levelDbi(peak, radiatedPower),
    averageDbi: levelDbi(bandPower(far, band) / solidAngle(band), radiatedPower),
    rippleDb: peak === 0 ? 0 : -amplitudeDb(Math.min(...cut) / Math.max(...cut)),
  };
}

/** Rings of equal solid angle into which a band is cut for its distribution. */
const RINGS = 100;

/**
 * The distribution: for each share from 0 to 1, the level in dBi that is reached in that share of the solid angle.
 * |F| is interpolated between rows. Over a ground it falls to zero at 90°, and that row must not stand for a whole step.
 */
export function levelsReached(
  far: FarField,
  band: ThetaWindow,
  radiatedPower: number,
  shares: readonly number[],
): number[] {
  requireBand(far.grid, band);
  const { thetaDeg, phiDeg } = far.grid;
  const columns = phiDeg.length;
  const lengths = new Float64Array(RINGS * columns);
  const ringHeight = solidAngle(band) / (2 * Math.PI * RINGS);
  let row = 0;
  for (let ring = 0; ring < RINGS; ring++) {
    const theta = Math.acos(Math.cos(band[0] * DEG) - (ring + 0.5) * ringHeight) / DEG;
    while (row < thetaDeg.length - 2 && thetaDeg[row + 1] < theta) row++;
    const weight = Math.max(0, Math.min(1, (theta - thetaDeg[row]) / (thetaDeg[row + 1] - thetaDeg[row])));
    for (let column = 0; column < columns; column++) {
      const above = Math.sqrt(samplePower(far.values, row * columns + column));
      const below = Math.sqrt(samplePower(far.values, (row + 1) * columns + column));
      lengths[ring * columns + column] = above + weight * (below - above);
    }
  }
  lengths.sort();
  return shares.map((share) => {
    if (!(share >= 0 && share <= 1)) throw new InputError(`a share must lie from 0 to 1, not ${share}`);
    return levelDbi(lengths[Math.round((1 - share) * (lengths.length - 1))] ** 2, radiatedPower);
  });
}
