import type { ResultRow } from '../results/outcome.ts';
import { leading } from './names.ts';

/** `ungraded`: nothing failed, but no limit was set either. */
export type Verdict = 'pass' | 'fail' | 'ungraded';

export function verdictOf(rows: readonly ResultRow[]): Verdict {
  if (rows.some((row) => !row.pass)) return 'fail';
  return rows.some((row) => row.limitDb !== undefined) ? 'pass' : 'ungraded';
}

/** How far the ENL lies under its limit. Negative for a miss. */
export function marginDb(row: ResultRow): number | undefined {
  return row.limitDb === undefined ? undefined : row.limitDb - row.enlDb;
}

/** Sorts failures first, then by the least margin, then rows without a limit by the highest ENL. */
export function worstFirst(a: ResultRow, b: ResultRow): number {
  const [first, second] = [marginDb(a) ?? Number.MAX_VALUE, marginDb(b) ?? Number.MAX_VALUE];
  return Number(a.pass) - Number(b.pass) || first - second || b.enlDb - a.enlDb;
}

/** The worst of one or more rows. */
export function worstRow<Row extends ResultRow>(rows: readonly Row[]): Row {
  return rows.reduce((worst, row) => (worstFirst(row, worst) < 0 ? row : worst));
}

/** The rows that are graded; with none, the leading method's. */
export function decidingRows<Row extends ResultRow>(rows: readonly Row[]): Row[] {
  const graded = rows.filter((row) => verdictOf([row]) !== 'ungraded');
  const method = leading(rows)?.method;
  return graded.length > 0 ? graded : rows.filter((row) => row.method === method);
}
