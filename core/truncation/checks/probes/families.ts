// Every fault that is looked for, as a pattern v in the spectrum. Runs of rows share the sums of their single rows.
import type { ComplexMatrix } from '../../../kernels/matrix.ts';
import { azimuthalSpectrum } from '../../../waves/azimuth.ts';
import type { Fit } from '../../currents/fit.ts';
import type { Scan } from '../../scan.ts';
import { type FaultKind, isOnSide, patternOf, type Side } from './faults.ts';
import { lineOf, mirrored, ordersOf, precisionOf, signsOf } from './lines.ts';

/** One probe's rows span no more than this. */
const PROBE_SPAN_DEG = 12;

/** One kind of fault on one side. */
export interface Family {
  readonly kind: FaultKind;
  readonly side: Side;
  /** For each line: the pattern in every row. */
  readonly patterns: readonly Float64Array[];
  /** vᴴ·P·v of the run of rows from `first`, at [first][last − first]. */
  readonly powers: readonly Float64Array[];
}

/** The data in some orders m of both signs, each with its P. */
export interface Lines {
  readonly rows: number;
  readonly data: readonly Float64Array[];
  readonly precisions: readonly ComplexMatrix[];
  readonly families: readonly Family[];
}

/** Adds Re vᵢᴴ·P·vⱼ of the rows j from i on to [i][j − i], for the ports from `from` to `to`. */
function addOverlaps(
  sums: Float64Array[],
  { rows, re, im }: ComplexMatrix,
  v: Float64Array,
  from: number,
  to: number,
): void {
  for (let row = 0; row < sums.length; row++) {
    const sum = sums[row];
    for (let own = 2 * row + from; own <= 2 * row + to; own++) {
      const [x, y] = [v[2 * own], v[2 * own + 1]];
      for (let port = from; port <= to; port++) {
        let [at, other] = [own * rows + 2 * row + port, 4 * row + 2 * port];
        for (let step = 0; step < sum.length; step++, at += 2, other += 4) {
          sum[step] += (x * re[at] + y * im[at]) * v[other] + (y * re[at] - x * im[at]) * v[other + 1];
        }
      }
    }
  }
}

/** From the overlaps of rows to the powers of runs, in place. */
function sumRuns(sums: Float64Array[]): Float64Array[] {
  for (let first = sums.length - 1; first >= 0; first--) {
    let withRest = sums[first][0];
    for (let step = 1; step < sums[first].length; step++) {
      withRest += 2 * sums[first][step];
      sums[first][step] = withRest + sums[first + 1][step - 1];
    }
  }
  return sums;
}

function spectrumOn(side: Side, { near: { grid, values }, spectrum }: Scan, maxM: number): Float64Array {
  if (side === 'all') return spectrum;
  const kept = values.slice();
  const columns = grid.phiDeg.length;
  for (const [column, phi] of grid.phiDeg.entries()) {
    if (isOnSide(side, phi)) continue;
    for (let at = 4 * column; at < kept.length; at += 4 * columns)
      kept[at] = kept[at + 1] = kept[at + 2] = kept[at + 3] = 0;
  }
  return azimuthalSpectrum(kept, grid, maxM);
}

export function linesOf(scan: Scan, fit: Fit): Lines {
  const { thetaDeg } = scan.range;
  const rows = thetaDeg.length;
  const lines = ordersOf(fit).flatMap((order) => {
    const precision = precisionOf(order);
    return signsOf(order.m).map((sign) => ({ m: sign * order.m, precision }));
  });
  const patternsOf = (kind: FaultKind, spectrum: Float64Array): Float64Array[] =>
    lines.map(({ m }) => {
      const pattern = patternOf(kind, lineOf(spectrum, rows, m));
      return m < 0 ? mirrored(pattern) : pattern;
    });
  const families = (['all', 'near', 'far'] as const).flatMap((side) => {
    const spectrum = spectrumOn(side, scan, Math.max(...fit.ms));
    return (['both', 'theta', 'phi', 'swap'] as const).map((kind) => {
      const patterns = patternsOf(kind, spectrum);
      // A switch or an amplifier serves any number of rows.
      const span = side === 'all' ? 180 : PROBE_SPAN_DEG;
      const sums = thetaDeg.map(
        (from, row) => new Float64Array(thetaDeg.findLastIndex((to) => to <= from + span) + 1 - row),
      );
      const [from, to] = [kind === 'phi' ? 1 : 0, kind === 'theta' ? 0 : 1];
      for (const [i, { precision }] of lines.entries()) addOverlaps(sums, precision, patterns[i], from, to);
      return { kind, side, patterns, powers: sumRuns(sums) };
    });
  });
  return { rows, data: families[0].patterns, precisions: lines.map(({ precision }) => precision), families };
}

/** For each row, the sum of vᴴ·w over the rows before it and over all lines, as (re, im). */
export function runningProducts({ patterns }: Family, others: readonly Float64Array[]): Float64Array {
  const sums = new Float64Array(patterns[0].length / 2 + 2);
  for (let line = 0; line < patterns.length; line++) {
    const [v, w] = [patterns[line], others[line]];
    for (let at = 0, to = 2; at < v.length; at += 4, to += 2) {
      sums[to] += v[at] * w[at] + v[at + 1] * w[at + 1] + v[at + 2] * w[at + 2] + v[at + 3] * w[at + 3];
      sums[to + 1] += v[at] * w[at + 1] - v[at + 1] * w[at] + v[at + 2] * w[at + 3] - v[at + 3] * w[at + 2];
    }
  }
  for (let at = 2; at < sums.length; at++) sums[at] += sums[at - 2];
  return sums;
}
