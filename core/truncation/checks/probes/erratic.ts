// Rows that no gain explains. Leaving a channel out takes from yᴴ·P·y its residual squared over its entry of P.
import type { ComplexMatrix } from '../../../kernels/matrix.ts';
import type { Lines } from './families.ts';
import type { Fault } from './faults.ts';
import { LEAST_PRECISION, weighted } from './lines.ts';
import { excessOf } from './screen.ts';

const NAMED = 25;
/** As for gains, but this statistic has less to tell a probe from an echo by. */
const GAP = 5;

/** One line's residual and the diagonal of its P, as channels are left out: a partial Cholesky factorisation. */
class Remainder {
  readonly #precision: ComplexMatrix;
  readonly #residual: Float64Array;
  readonly #diagonal: Float64Array;
  readonly #columns: Float64Array[] = [];
  misfit = 0;

  constructor(precision: ComplexMatrix, data: Float64Array) {
    this.#precision = precision;
    this.#residual = weighted(precision, data);
    this.#diagonal = Float64Array.from({ length: precision.rows }, (_, i) => precision.re[i * (precision.rows + 1)]);
    for (let at = 0; at < data.length; at++) this.misfit += data[at] * this.#residual[at];
  }

  missOf(channel: number): number {
    const power = this.#residual[2 * channel] ** 2 + this.#residual[2 * channel + 1] ** 2;
    return power / Math.max(LEAST_PRECISION, this.#diagonal[channel]);
  }

  leaveOut(channel: number): void {
    const { rows, re, im } = this.#precision;
    const root = Math.sqrt(Math.max(LEAST_PRECISION, this.#diagonal[channel]));
    const [x, y] = [this.#residual[2 * channel] / root, this.#residual[2 * channel + 1] / root];
    const column = new Float64Array(2 * rows);
    for (let other = 0, at = 0; other < rows; other++, at += 2) {
      let [a, b] = [re[channel * rows + other], -im[channel * rows + other]];
      for (const before of this.#columns) {
        a -= before[at] * before[2 * channel] + before[at + 1] * before[2 * channel + 1];
        b -= before[at + 1] * before[2 * channel] - before[at] * before[2 * channel + 1];
      }
      column[at] = a /= root;
      column[at + 1] = b /= root;
      this.#residual[at] -= a * x - b * y;
      this.#residual[at + 1] -= a * y + b * x;
      this.#diagonal[other] -= a * a + b * b;
    }
    this.#columns.push(column);
    this.misfit -= x * x + y * y;
  }
}

function mendedLines({ data, families }: Lines, faults: readonly Fault[]): Float64Array[] {
  return data.map((line, i) => {
    const sum = line.slice();
    for (const { kind, side, first, last, amount } of faults) {
      const v = families.find((family) => family.kind === kind && family.side === side)?.patterns[i] as Float64Array;
      for (let at = 4 * first; at < 4 * last + 4; at += 2) {
        sum[at] += amount.re * v[at] - amount.im * v[at + 1];
        sum[at + 1] += amount.re * v[at + 1] + amount.im * v[at];
      }
    }
    return sum;
  });
}

/** The rows that disagree with all the others once these faults are mended, the worst first. */
export function erraticRows(lines: Lines, faults: readonly Fault[], leastVariance: number): number[] {
  const { rows, precisions } = lines;
  const remainders = mendedLines(lines, faults).map((line, i) => new Remainder(precisions[i], line));
  const total = (part: (remainder: Remainder) => number): number => remainders.reduce((sum, one) => sum + part(one), 0);
  const perRow = 2 * remainders.length;
  const [out, drops]: number[][] = [[], []];
  let accepted = 0;
  while (out.length <= Math.min(6, rows / 4)) {
    const misses = Array.from({ length: rows }, (_, row) =>
      out.includes(row) ? 0 : total((one) => one.missOf(2 * row) + one.missOf(2 * row + 1)),
    );
    const worst = misses.indexOf(Math.max(...misses));
    const before = total((one) => one.misfit);
    for (const one of remainders) for (const port of [0, 1]) one.leaveOut(2 * worst + port);
    const after = total((one) => one.misfit);
    const variance = Math.max(leastVariance, after / (perRow * (rows - out.length - 1)));
    const drop = before - after - perRow * variance;
    if (drops.every((earlier) => earlier > GAP * drop)) accepted = out.length;
    if (excessOf((before - after) / variance, perRow) < NAMED) break;
    out.push(worst);
    drops.push(drop);
  }
  return out.slice(0, accepted);
}
