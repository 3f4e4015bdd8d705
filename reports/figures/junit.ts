import { group } from 'd3-array';
import type { Check } from '../../results/figures.ts';
import { type Markup, markup } from '../markup.ts';
import { oneLine } from '../text.ts';
import { checkFinding, checkName, DECISION_WORDS } from './words.ts';

function testCase(check: Check): Markup {
  const finding = oneLine(`${DECISION_WORDS[check.decision]}: ${checkFinding(check)}`);
  const outcome = {
    pass: undefined,
    fail: markup`      <failure type="limit" message="${finding}">${finding}</failure>\n`,
    undecided: markup`      <error type="undecided" message="${finding}">${finding}</error>\n`,
  }[check.decision];
  return markup`    <testcase classname="${oneLine(check.band)}" name="${oneLine(checkName(check))}">
${outcome}      <system-out>${finding}</system-out>
    </testcase>\n`;
}

function counts(checks: readonly Check[]): Markup {
  const [failures, errors] = ['fail', 'undecided'].map(
    (word) => checks.filter(({ decision }) => decision === word).length,
  );
  return markup`tests="${checks.length}" failures="${failures}" errors="${errors}" skipped="0"`;
}

/** JUnit XML: a suite for each band and a case for each check. An undecided one is an error, so that it never shows green. */
export function renderConformityJunit(checks: readonly Check[]): string {
  const suites = [...group(checks, (check) => check.band)].map(
    ([band, own]) => markup`  <testsuite name="${oneLine(band)}" ${counts(own)}>\n${own.map(testCase)}  </testsuite>\n`,
  );
  return markup`<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="roadfield" ${counts(checks)}>\n${suites}</testsuites>\n`.toHTML();
}
