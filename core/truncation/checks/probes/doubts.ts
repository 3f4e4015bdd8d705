// What looks like a faulty probe and may be none. A wrong correction is worse than a fault that is only warned of.
import { abs, add, complex } from '../../../complex.ts';
import type { Scan } from '../../scan.ts';
import type { Finding } from './search.ts';

/** With fewer rows, too few are left to show how much sound probes differ. */
export const FEW_ROWS = 14;
/** A change of over 2 dB or 14°. */
const GROSS = 0.25;

export const strengthOf = ({ amount, deviation }: Finding): number => abs(amount) / deviation;

/** Gains that grow from row to row towards the end of the scan are an echo, or a source outside the hull. */
export function withoutTail(faults: readonly Finding[], rows: number): readonly Finding[] {
  const sizeAt = (row: number): number =>
    Math.max(
      0,
      ...faults
        .filter(({ first, last }) => first <= row && row <= last && last - first < 2)
        .map(({ amount }) => abs(amount)),
    );
  let start = sizeAt(rows - 1) > 0 ? rows - 1 : rows - 2;
  while (sizeAt(start - 1) > 0) start--;
  const growing = sizeAt(start) < 0.4 * Math.max(sizeAt(rows - 1), sizeAt(rows - 2));
  return start <= rows - 3 && growing ? faults.filter(({ first }) => first < start) : faults;
}

/** Ports that are swapped or flipped, as no echo or pattern could make them seem. */
export const isWiring = ({ kind, amount }: Finding): boolean =>
  abs(add(amount, complex(kind === 'swap' ? -1 : 2))) < 0.4;

/** The faults that may be named. Unless mending them all leaves a `sound` fit, something else is wrong too. */
export function beyondDoubt(
  { range: { thetaDeg }, powerByM }: Scan,
  faults: readonly Finding[],
  sound: boolean,
): Finding[] {
  const rows = thetaDeg.length;
  // In a single order m, the gains of many rows cannot be told from the pattern.
  const varied = Math.max(...powerByM) < 0.8 * powerByM.reduce((sum, power) => sum + power);
  return faults.filter((fault) => {
    const { first, last, amount } = fault;
    if (isWiring(fault)) return sound || strengthOf(fault) > 15;
    if (last > first && thetaDeg[last] - thetaDeg[first] > 15 && !(sound && varied)) return false;
    if (sound) return rows >= FEW_ROWS || strengthOf(fault) > 30;
    return strengthOf(fault) > 15 && (abs(amount) > GROSS || (last < rows - 3 && rows >= FEW_ROWS));
  });
}
