import { greatest } from 'd3-array';
import { formatFrequency } from '../core/units.ts';
import type { GroundOutcome, Outcome, ResultRow } from '../results/outcome.ts';
import { distinct, listed } from './text.ts';

/** In the order of a table: from the plainest treatment to the one that a report is about. */
const METHODS = new Map([
  ['free-space', 'No ground applied'],
  ['zp', 'Zero padding'],
  ['imf', 'Modal filtering'],
  ['eqc', 'Equivalent currents'],
  ['eqc+body', 'Equivalent currents + body'],
  ['external', 'External program'],
]);

export function methodName(method: string): string {
  return METHODS.get(method) ?? method;
}

/** For use inside a sentence. */
export function methodPhrase(method: string): string {
  return METHODS.get(method)?.toLowerCase() ?? method;
}

/** Higher for a method that a reader is more likely to have come for. */
export function methodRank(method: string): number {
  return [...METHODS.keys()].indexOf(method);
}

/** The method that a reader came for, of those that pass `test`; of several floors, the first. */
export function leading<T extends { readonly method: string }>(
  all: readonly T[],
  test?: (each: T) => unknown,
): T | undefined {
  return greatest(test ? all.filter(test) : all, (each) => methodRank(each.method));
}

/** A long name keeps its two ends; the set-up has it in full. */
export function groundPhrase(name: string, most = 60): string {
  const letters = [...name];
  if (letters.length > most) return `${letters.slice(0, most - 20).join('')}…${letters.slice(-19).join('')}`;
  return name === 'pec' ? 'metal' : name;
}

export function referencePhrase({ reference, setup }: Outcome): string {
  const analytic =
    setup.sourcePositions.length > 0 ? 'the exact field of the sources' : 'image theory on the true pattern';
  return { analytic, 'full-wave': 'a full-wave solution', none: 'none' }[reference];
}

/** `on absorber`, `on metal`. */
export function floorPhrase(floor: string): string {
  return `on ${groundPhrase(floor)}`;
}

/** `over asphalt`, or with no ground `in free space`. */
export function wherePhrase(ground?: GroundOutcome): string {
  return ground ? `over ${groundPhrase(ground.ground.name)}` : 'in free space';
}

/** `Over asphalt`, or with no ground `Free space`. */
export function whereName(ground?: GroundOutcome): string {
  return ground ? `Over ${groundPhrase(ground.ground.name)}` : 'Free space';
}

/** `over asphalt at 600 MHz`, for any number of grounds and frequencies. */
export function conditions(grounds: readonly string[], frequenciesHz: readonly number[]): string {
  const band = distinct(frequenciesHz).sort((a, b) => a - b);
  const names = band.map(formatFrequency);
  const at = band.length > 2 ? `${band.length} frequencies from ${names[0]} to ${names.at(-1)}` : listed(names);
  return `${
    grounds.length
      ? `over ${listed(
          distinct(grounds).map((name) => groundPhrase(name)),
          4,
        )}`
      : 'in free space'
  } at ${at}`;
}

/** `Zero padding over asphalt at 600 MHz`. */
export function caseName(row: ResultRow): string {
  const floor = row.floor === 'absorber' ? '' : `, measured ${floorPhrase(row.floor)}`;
  return `${methodName(row.method)} ${conditions([row.ground], [row.frequencyHz])}${floor}`;
}
