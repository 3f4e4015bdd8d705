import { DEG } from '../core/constants.ts';
import type { FarField } from '../core/fields/field.ts';
import type { FrequencyOutcome, GroundOutcome, MethodOutcome, Outcome, Setup } from '../results/outcome.ts';
import { type Levels, levelsOf } from './levels.ts';
import { floorPhrase, leading, methodName, methodRank } from './names.ts';
import { MOST_TRACES, PENS, type Pen, penAt } from './plots/traces.ts';
import { distinct } from './text.ts';
import { worstRow } from './verdict.ts';

/** The case whose patterns a report draws. */
export interface Focus {
  readonly outcome: Outcome;
  readonly at: FrequencyOutcome;
  /** The method that the report is about. */
  readonly main: MethodOutcome;
  /** Absent when there are free-space patterns only. */
  readonly ground?: GroundOutcome;
  readonly levels: Levels;
}

/** The worst case of the leading method, or of a method that failed, among those whose patterns were kept. */
export function focusOf(outcome: Outcome): Focus | undefined {
  const cases = outcome.results.flatMap((row) => {
    const at = outcome.frequencies.find((each) => each.frequencyHz === row.frequencyHz);
    const main = at?.methods.find((each) => each.method === row.method && each.floor === row.floor);
    const ground = at?.grounds.find((each) => each.ground.name === row.ground);
    return at && main && ground ? [{ ...row, at, main, ground: row.ground, over: ground }] : [];
  });
  const lead = leading(cases, (row) => !row.pass) ?? leading(cases);
  const worst = lead && worstRow(cases.filter((row) => row.method === lead.method && row.floor === lead.floor));
  const at = worst?.at ?? outcome.frequencies.find((each) => each.methods.length > 0);
  const main = worst?.main ?? leading(at?.methods ?? []);
  if (!at || !main) return undefined;
  return { outcome, at, main, ground: worst?.over ?? at.grounds[0], levels: levelsOf(at, main) };
}

/** A method's pattern over a ground, or with none in free space. */
export function patternOf(method: MethodOutcome, ground?: GroundOutcome): FarField | undefined {
  return ground ? method.overGround.get(ground.ground.name) : method.free;
}

export function referenceOf(at: FrequencyOutcome, ground?: GroundOutcome): FarField | undefined {
  return ground ? ground.reference : at.referenceFree;
}

/** The main method, or where it has no such pattern, the leading one that has. */
export function shownMethod(
  { at, main }: Pick<Focus, 'at' | 'main'>,
  has: (method: MethodOutcome) => unknown,
): MethodOutcome | undefined {
  return has(main) ? main : leading(at.methods, (each) => each.floor === main.floor && has(each));
}

const METHOD_PENS = new Map<string, Pen>([
  ['free-space', PENS.black],
  ['zp', PENS.orange],
  ['imf', PENS.green],
  ['eqc', PENS.blue],
  ['eqc+body', PENS.red],
  ['external', PENS.purple],
]);

export interface Series {
  readonly method: string;
  readonly floor: string;
  readonly label: string;
  readonly pen: Pen;
}

/** A label and a pen for each method on each floor, as many as can be told apart. */
export function seriesOf(all: readonly { readonly method: string; readonly floor: string }[]): Series[] {
  const floors = distinct(all.map((each) => each.floor));
  const methods = distinct(all.map((each) => each.method)).sort((a, b) => methodRank(b) - methodRank(a));
  const pairs = methods
    .flatMap((method) => floors.map((floor) => ({ method, floor })))
    .filter(({ method, floor }) => all.some((each) => each.method === method && each.floor === floor))
    .slice(0, MOST_TRACES);
  const series = pairs.map(({ method, floor }, i) =>
    floors.length > 1
      ? { method, floor, label: `${methodName(method)} ${floorPhrase(floor)}`, pen: penAt(i) }
      : { method, floor, label: methodName(method), pen: METHOD_PENS.get(method) ?? PENS.sky },
  );
  return series.sort((a, b) => methodRank(a.method) - methodRank(b.method));
}

/** Each method of the case in focus, with its label and pen. */
export function methodSeries({ at }: Focus): (Series & { readonly outcome: MethodOutcome })[] {
  return seriesOf(at.methods).flatMap((series) => {
    const outcome = at.methods.find((each) => each.method === series.method && each.floor === series.floor);
    return outcome ? [{ ...series, outcome }] : [];
  });
}

/** Where the scan ends: at the end of the arch, or where a reflecting floor hides the probes. */
export function scanEndDeg({ thetaMaxDeg, wheelsZ, radiusM }: Setup, floor: string): number {
  if (floor === 'absorber' || wheelsZ === undefined) return thetaMaxDeg;
  return Math.min(thetaMaxDeg, Math.acos(Math.max(-1, Math.min(1, wheelsZ / radiusM))) / DEG);
}
