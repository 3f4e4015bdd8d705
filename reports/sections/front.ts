import { PAPER_WINDOW } from '../../core/metrics/enl.ts';
import type { Outcome, ResultRow } from '../../results/outcome.ts';
import { type Block, notice, paragraph, type Table, tableOf } from '../blocks.ts';
import { type Focus, shownMethod } from '../focus.ts';
import { caseName, conditions, floorPhrase, methodName, referencePhrase } from '../names.ts';
import type { Headline } from '../page.ts';
import { clipped, counted, distinct, fixed, listed, short, signed, thetaRange } from '../text.ts';
import { regionText, type Trust, toleranceText, trustOf } from '../trust.ts';
import { decidingRows, marginDb, verdictOf, worstRow } from '../verdict.ts';
import { budgetSentence } from './budget.ts';
import { explanations, LIMIT_COLUMNS, verdictCell } from './enl-table.ts';
import { floorsOf, frequenciesOf } from './setup.ts';
import { bodyAdvice, whatBarsCover } from './trust.ts';

export function rowFigures(row: ResultRow): Headline['figures'] {
  const margin = marginDb(row);
  const enl = { label: 'ENL', value: `${fixed(row.enlDb)} dB` };
  if (margin === undefined) return [enl];
  return [
    enl,
    { label: 'Limit', value: `${fixed(row.limitDb ?? 0)} dB` },
    { label: 'Margin', value: `${signed(margin)} dB` },
  ];
}

export function gradedHeadline(rows: readonly ResultRow[]): Headline {
  const state = verdictOf(rows);
  const row = worstRow(decidingRows(rows));
  const graded = rows.filter((each) => verdictOf([each]) !== 'ungraded').length;
  const failed = rows.filter((each) => !each.pass).length;
  const within = rows.some((each) => each.scenario !== row.scenario) ? `, in “${clipped(row.scenario, 60)}”` : '';
  const which = caseName(row).replace(/^./, (letter) => letter.toLowerCase()) + within;
  const text = {
    pass:
      graded === 1
        ? `The limit is met by ${which}.`
        : `${graded === 2 ? 'Both' : `All ${graded}`} graded results meet their limits. The closest is ${which}.`,
    fail: `${failed} of ${counted(graded, 'graded result')} failed. ${failed > 1 ? 'The worst' : 'It'} is ${which}.`,
    ungraded: `Nothing is graded. The figure is for ${which}.`,
  }[state];
  return {
    state,
    word: { pass: 'Pass', fail: 'Fail', ungraded: 'No limit set' }[state],
    text,
    figures: rowFigures(row),
  };
}

const widthOf = ({ thetaDeg = [0, 0] }: Trust): number => thetaDeg[1] - thetaDeg[0];
const barDb = ({ levels }: Trust): number | undefined => levels?.total95Db ?? levels?.error95Db;

function finding(outcome: Outcome, trust: Trust): string {
  const port = trust.port === undefined ? '' : `of port ${clipped(trust.port, 40)} `;
  const pattern = `the pattern ${port}${conditions(trust.overGround ? [trust.ground] : [], [trust.frequencyHz])}`;
  if (trust.unsound)
    return `The scan has a slip that error bars cannot allow for, so nothing of ${pattern} is trusted.`;
  const region = widthOf(trust)
    ? `good to ${toleranceText(outcome)} at every φ for ${regionText(trust)}`
    : `not good to ${toleranceText(outcome)} all round at any θ`;
  const { error95Db = 0, coupling95Db } = trust.levels ?? {};
  const parts =
    coupling95Db !== undefined &&
    ` For ${thetaRange(PAPER_WINDOW)}, noise and truncation reach ${fixed(error95Db)} dB, and coupling ${fixed(coupling95Db)} dB.`;
  const aside = trust.overGround && trust.bar === 'error95' ? ', coupling aside' : '';
  return `By its own error bars ${pattern} is ${region}${aside}.${parts || ''}`;
}

/** For a real measurement: the least trusted pattern stands in place of a verdict. */
export function measuredHeadline(outcome: Outcome, focus?: Focus): Headline {
  const all = trustOf(outcome);
  const wanted = all.some((trust) => trust.overGround) ? all.filter((trust) => trust.overGround) : all;
  const least = wanted
    .toSorted((a, b) => +!a.unsound - +!b.unsound || widthOf(a) - widthOf(b) || (barDb(b) ?? 0) - (barDb(a) ?? 0))
    .at(0);
  const diagnostics = focus && shownMethod(focus, (method) => method.diagnostics)?.diagnostics;
  const bars = least ? finding(outcome, least) : 'This method gives no error bars; equivalent currents do.';
  const largest = least && barDb(least);
  return {
    state: 'ungraded',
    word: least?.unsound ? 'Measured, not trusted' : 'Measured, not graded',
    text: `There is no reference, so no pass or fail. ${bars}${outcome.warnings.length > 0 ? ' Read the warnings below.' : ''}`,
    figures: [
      ...(least ? [{ label: 'Trusted', value: regionText(least) }] : []),
      ...(least && largest !== undefined ? [{ label: least.bar, value: `${fixed(largest)} dB` }] : []),
      ...(diagnostics ? [{ label: 'Fit residual', value: `${fixed(diagnostics.residualDb)} dB` }] : []),
    ],
  };
}

const WHAT_ENL_IS = 'The difference is the equivalent noise level (ENL): at −30 dB, it is about 3 % of the peak field.';

export const WHAT_SCENARIOS_TEST: Block = paragraph(
  `In each scenario a near-field range was emulated. From its scan alone the vehicle's pattern over a ground was predicted, and compared with an independent reference. ${WHAT_ENL_IS}`,
  'What was tested.',
);

/** What was tested, for a reader who is no antenna engineer. */
export function whatWasTested(outcome: Outcome): Block[] {
  const { setup, results, frequencies, reference, budgets } = outcome;
  const grounds = distinct([
    ...results.map((row) => row.ground),
    ...frequencies.flatMap((at) => at.grounds.map(({ ground }) => ground.name)),
  ]);
  const scan = `a ${short(setup.radiusM)} m sphere down to θ = ${short(setup.thetaMaxDeg)}°, ${listed(floorsOf(outcome).map(floorPhrase))}`;
  const where = conditions(grounds, frequenciesOf(outcome));
  const sentences = [
    reference === 'none'
      ? `From a near field scanned on ${scan}, the vehicle's pattern was computed ${where}.`
      : `A range was emulated that scans ${scan}. From that scan alone the vehicle's pattern was predicted ${where}, and compared with ${referencePhrase(outcome)}. ${WHAT_ENL_IS}`,
    reference === 'none' && trustOf(outcome).length > 0 && `The error bar ${whatBarsCover(outcome)}`,
    reference === 'none' && bodyAdvice(outcome),
    budgets.length > 0 && budgetSentence(budgets),
    setup.details.some((detail) => detail.assumed) &&
      'Some figures of the range are assumptions; the set-up marks them.',
  ];
  return [
    ...(outcome.description ? [paragraph(outcome.description.trim())] : []),
    paragraph(sentences.filter(Boolean).join(' '), reference === 'none' ? 'What was measured.' : 'What was tested.'),
  ];
}

export function doubts(outcome: Outcome): Block[] {
  return [
    ...notice('Why it failed', explanations(outcome.results, 6)),
    ...notice('Warnings', distinct(outcome.warnings.map((warning) => warning.message))),
  ];
}

/** One line for each of several scenarios. */
export function scenariosTable(outcomes: readonly Outcome[]): Table {
  const rows = outcomes.map((outcome) => ({
    outcome,
    row: outcome.results.length ? worstRow(decidingRows(outcome.results)) : undefined,
  }));
  return {
    ...tableOf(rows, [
      { label: 'Scenario', text: true, cell: ({ outcome }) => ({ text: outcome.name, tone: 'strong' }) },
      { label: 'Method', text: true, cell: ({ row }) => row && methodName(row.method) },
      { label: 'Case', text: true, cell: ({ row }) => row && conditions([row.ground], [row.frequencyHz]) },
      { label: 'ENL', unit: 'dB', cell: ({ row }) => row && fixed(row.enlDb) },
      ...LIMIT_COLUMNS.slice(0, 2).map((column) => ({
        ...column,
        cell: ({ row }: (typeof rows)[number]) => row && column.cell(row),
      })),
      { label: 'Verdict', text: true, cell: ({ outcome }) => verdictCell(outcome.results) },
    ]),
    caption: 'Each scenario by its result with the least margin. A lower ENL is better.',
  };
}
