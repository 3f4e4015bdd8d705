import { group } from 'd3-array';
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

function testCase(row: ResultRow): Markup {
  const floor = row.floor === 'absorber' ? '' : `, measured over ${row.floor}`;
  const name = oneLine(`${row.method} over ${row.ground} at ${formatFrequency(row.frequencyHz)}${floor}`);
  const detail = row.explanation ? `${figures(row)}: ${row.explanation}` : figures(row);
  const outcome = {
    pass: undefined,
    fail: markup`      <failure type="enl" message="${oneLine(detail)}">${detail}</failure>\n`,
    ungraded: markup`      <skipped message="no limit is set for this method"/>\n`,
  }[verdictOf([row])];
  return markup`    <testcase classname="${oneLine(row.scenario)}" name="${name}">
${outcome}      <system-out>${figures(row)}</system-out>
    </testcase>\n`;
}

function counts(rows: readonly ResultRow[]): Markup {
  const count = (verdict: string): number => rows.filter((row) => verdictOf([row]) === verdict).length;
  return markup`tests="${rows.length}" failures="${count('fail')}" errors="0" skipped="${count('ungraded')}"`;
}

/** JUnit XML: a suite for each scenario and a case for each row. A row without a limit is skipped, not passed. */
export function renderJunit(rows: readonly ResultRow[]): string {
  const suites = [...group(rows, (row) => row.scenario)].map(
    ([name, own]) => markup`  <testsuite name="${oneLine(name)}" ${counts(own)}>\n${own.map(testCase)}  </testsuite>\n`,
  );
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="roadfield" ${counts(rows)}>
${suites}</testsuites>\n`.toHTML();
}
