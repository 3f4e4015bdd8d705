import { group } from 'd3-array';
import type { Check } from '../../results/figures.ts';
import { junitDocument, numberRepeats } from '../junit.ts';
import { type Markup, markup } from '../markup.ts';
import { oneLine } from '../text.ts';
import { checkFinding, checkName, DECISION_WORDS } from './words.ts';

function testCase(check: Check, name: string, seconds: number): Markup {
  const finding = oneLine(`${DECISION_WORDS[check.decision]}: ${checkFinding(check)}`);
  const outcome = {
    pass: undefined,
    fail: markup`      <failure type="limit" message="${finding}">${finding}</failure>\n`,
    undecided: markup`      <error type="undecided" message="${finding}">${finding}</error>\n`,
  }[check.decision];
  return markup`    <testcase classname="${oneLine(check.band)}" name="${name}" time="${seconds.toFixed(3)}">
${outcome}      <system-out>${finding}</system-out>
    </testcase>\n`;
}

function counts(checks: readonly Check[], secondsEach: number): Markup {
  const [failures, errors] = ['fail', 'undecided'].map(
    (word) => checks.filter(({ decision }) => decision === word).length,
  );
  return markup`tests="${checks.length}" failures="${failures}" errors="${errors}" skipped="0" time="${(checks.length * secondsEach).toFixed(3)}"`;
}

/**
 * JUnit XML: a suite for each band and a case for each check, with an even part of the run's `seconds`. An undecided
 * one is an error, so that it never shows green.
 */
export function renderConformityJunit(checks: readonly Check[], seconds = 0): string {
  const each = seconds / Math.max(1, checks.length);
  const suites = [...group(checks, (check) => check.band)].map(([band, own]) => {
    const names = numberRepeats(own.map((check) => oneLine(checkName(check))));
    const cases = own.map((check, i) => testCase(check, names[i], each));
    return markup`  <testsuite name="${oneLine(band)}" ${counts(own, each)}>\n${cases}  </testsuite>\n`;
  });
  return junitDocument(counts(checks, each), suites);
}
