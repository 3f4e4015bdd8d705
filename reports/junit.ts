import { group, sum } from 'd3-array';
import { formatFrequency } from '../core/units.ts';
import type { ResultRow } from '../results/outcome.ts';
import { type Markup, markup } from './markup.ts';
import { oneLine } from './text.ts';
import { marginDb, verdictOf } from './verdict.ts';

function figures(row: ResultRow): string {
  const margin = marginDb(row);
  const limit = margin === undefined ? 'no limit' : `limit ${row.limitDb} dB, margin ${margin.toFixed(2)} dB`;
  return `ENL ${row.enlDb.toFixed(2)} dB (complex ${row.enlComplexDb.toFixed(2)} dB), ${limit}`;
}

function nameOf(row: ResultRow, frequency = formatFrequency(row.frequencyHz)): string {
  const floor = row.floor === 'absorber' ? '' : `, measured over ${row.floor}`;
  return oneLine(`${row.method} over ${row.ground} at ${frequency}${floor}`);
}

/** CI tools merge cases of one name, so frequencies that round alike are written in full. */
function distinctNames(rows: readonly ResultRow[]): string[] {
  const alike = group(rows, (row) => nameOf(row));
  return numberRepeats(
    rows.map((row) => (alike.get(nameOf(row))?.length === 1 ? nameOf(row) : nameOf(row, `${row.frequencyHz} Hz`))),
  );
}

/** The same names, with a number after each one that has come before. */
export function numberRepeats(names: readonly string[]): string[] {
  const seen = new Map<string, number>();
  return names.map((name) => {
    seen.set(name, (seen.get(name) ?? 0) + 1);
    return seen.get(name) === 1 ? name : `${name} (${seen.get(name)})`;
  });
}

function testCase(row: ResultRow, name: string, seconds: number): Markup {
  const detail = row.explanation ? `${figures(row)}: ${row.explanation}` : figures(row);
  const outcome = {
    pass: undefined,
    fail: markup`      <failure type="enl" message="${oneLine(detail)}">${detail}</failure>\n`,
    ungraded: markup`      <skipped message="no limit is set for this method"/>\n`,
  }[verdictOf([row])];
  return markup`    <testcase classname="${oneLine(row.scenario)}" name="${name}" time="${seconds.toFixed(3)}">
${outcome}      <system-out>${figures(row)}</system-out>
    </testcase>\n`;
}

export const junitDocument = (totals: Markup, suites: readonly Markup[]): string =>
  markup`<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="roadfield" ${totals}>\n${suites}</testsuites>\n`.toHTML();

/**
 * JUnit XML: a suite for each scenario and a case for each row. A row without a limit is skipped, not passed. Rows
 * share their work, so each gets an even part of the `seconds` that its scenario took.
 */
export function renderJunit(rows: readonly ResultRow[], seconds: ReadonlyMap<string, number> = new Map()): string {
  const totals = (some: readonly ResultRow[], time: number): Markup => {
    const count = (verdict: string): number => some.filter((row) => verdictOf([row]) === verdict).length;
    return markup`tests="${some.length}" failures="${count('fail')}" errors="0" skipped="${count('ungraded')}" time="${time.toFixed(3)}"`;
  };
  const suites = [...group(rows, (row) => row.scenario)].map(([scenario, own]) => {
    const time = seconds.get(scenario) ?? 0;
    const cases = distinctNames(own).map((name, i) => testCase(own[i], name, time / own.length));
    return markup`  <testsuite name="${oneLine(scenario)}" ${totals(own, time)}>\n${cases}  </testsuite>\n`;
  });
  return junitDocument(totals(rows, sum(seconds.values())), suites);
}

/** One errored case, for a run that gave no results. */
export function renderErroredJunit(cause: string, seconds = 0): string {
  const totals = markup`tests="1" failures="0" errors="1" skipped="0" time="${seconds.toFixed(3)}"`;
  return junitDocument(totals, [
    markup`  <testsuite name="roadfield" ${totals}>
    <testcase classname="roadfield" name="the run" time="${seconds.toFixed(3)}">
      <error type="run" message="${oneLine(cause)}">${cause}</error>
    </testcase>
  </testsuite>\n`,
  ]);
}
