import { InputError } from './errors.ts';

/** What a run may be asked for. Each is far above real use, and is checked before the work starts. See docs/limits.md. */
export const WORK_LIMITS = {
  /** Directions in one pattern or scan: a whole sphere at 0.05° has 26 million. */
  directions: 30_000_000,
  /** Over all the frequencies that `emulate` writes, which it holds at 32 bytes each. */
  emulatedSamples: 100_000_000,
  /** Of a wire source, in wavelengths. */
  wireLength: 500,
  /** Point sources that stand for a scenario's sources. */
  pointSources: 1_000_000,
  /** Point sources times directions at one frequency, which is about half an hour of emulating. */
  sourceDirections: 2e11,
  /** Of each list of grounds or floors. */
  grounds: 100,
  /** Of `check`. */
  runs: 100_000,
  threads: 256,
} as const;

/** `30,000,000`, whatever the locale. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** The words for a figure that is past its limit; undefined if it is not. */
export function pastLimit(figure: number, limit: number, what: string): string | undefined {
  const shown = (count: number): string => (count < 1e10 ? formatCount(Math.ceil(count)) : count.toPrecision(2));
  return figure <= limit ? undefined : `${shown(figure)} ${what}, and the limit is ${shown(limit)}`;
}

/** Refuses a figure that is past its limit, as "`subject` 12 `what`, and the limit is 10". */
export function checkLimit(subject: string, figure: number, limit: number, what: string): void {
  const past = pastLimit(figure, limit, what);
  if (past) throw new InputError(`${subject} ${past}`);
}
