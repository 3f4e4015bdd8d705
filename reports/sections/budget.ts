import { formatFrequency } from '../../core/units.ts';
import type { BudgetSheet, SheetLine, Uncertainty } from '../../results/budget-sheet.ts';
import type { Budget, BudgetTerm, Outcome } from '../../results/outcome.ts';
import { type Cell, type Section, type Table, tableOf } from '../blocks.ts';
import { groundPhrase, methodPhrase } from '../names.ts';
import { counted, fixed, thetaRange } from '../text.ts';

/** Two digits, and more where those would show nothing. */
function plusMinus(db: number): string {
  return db < 0.0005 ? '< 0.001' : `± ${db.toFixed(db < 0.095 ? 3 : 2)}`;
}

function budgetTable(outcome: Outcome, budget: Budget, withBars = true): Table {
  const { terms, combined } = budget;
  const rows = [...terms.toSorted((a, b) => b.enlDb - a.enlDb), combined];
  const widest = Math.max(...rows.map((term) => term.gain95Db)) || 1;
  const cell = (term: BudgetTerm, text: string) => ({
    text,
    tone: term === combined ? ('strong' as const) : undefined,
  });
  return {
    ...tableOf(rows, [
      { label: 'Term', text: true, cell: (term) => cell(term, term.name) },
      {
        label: 'Figure',
        text: true,
        cell: (term) => ({ text: term.value, mark: term.assumed ? 'assumed' : undefined }),
      },
      { label: 'ENL', unit: 'dB', cell: (term) => cell(term, fixed(term.enlDb)) },
      { label: 'Complex', unit: 'dB', cell: (term) => cell(term, fixed(term.enlComplexDb)) },
      { label: 'Gain, 95 %', unit: 'dB', cell: (term) => cell(term, plusMinus(term.gain95Db)) },
      combined.efficiency95Db !== undefined && {
        label: 'Efficiency, 95 %',
        unit: 'dB',
        cell: (term) => cell(term, plusMinus(term.efficiency95Db ?? 0)),
      },
      withBars && { label: '', text: true, cell: (term) => ({ text: '', bar: term.gain95Db / widest }) },
    ]),
    caption: `Uncertainty of ${methodPhrase(budget.method)} over ${groundPhrase(budget.ground)} at ${formatFrequency(budget.frequencyHz)}: each emulated fault alone, highest ENL first, then all together.`,
    notes: [
      `Monte Carlo, ${counted(budget.trials, 'trial')} from seed ${budget.seed}. The gain is averaged over ${thetaRange(outcome.window)}.`,
    ],
  };
}

const missing = ({ lines }: BudgetSheet): number => lines.filter(({ assessed }) => !assessed).length;

/** The emulated parts are named; their figures stand in the other table. */
function basisOf({ parts }: SheetLine): string {
  const emulated = parts
    .filter(({ basis }) => basis === 'emulated')
    .map(({ name }) => name[0].toLowerCase() + name.slice(1));
  const others = parts.filter(({ basis }) => basis !== 'emulated').map(({ basis, value }) => `${basis}: ${value}`);
  return [...others, ...(emulated.length > 0 ? [`emulated: ${emulated.join(', ')}`] : [])].join('; ') || 'not assessed';
}

function sheetTable(outcome: Outcome, budget: Budget, sheet: BudgetSheet): Table {
  const total = { ...sheet.total, name: 'Total', number: 0, key: '', assessed: true, parts: [] };
  const left = missing(sheet);
  const cell = (line: SheetLine, text: string): Cell => ({
    text,
    tone: line === total ? 'strong' : line.assessed ? undefined : 'muted',
  });
  const figure = (key: keyof Uncertainty, format: (value: number) => string) => (line: SheetLine) =>
    cell(line, line[key] === undefined ? '–' : format(line[key]));
  const enl = (db: number): string => (db < -120 ? '< −120' : fixed(db));
  return {
    ...tableOf<SheetLine>(
      [...sheet.lines, total],
      [
        { label: 'No.', cell: (line) => cell(line, line === total ? '' : String(line.number)) },
        { label: 'Term', text: true, cell: (line) => cell(line, line.name) },
        {
          label: 'Basis',
          text: true,
          cell: (line) =>
            line === total
              ? cell(line, left > 0 ? `without the ${counted(left, 'term')} not assessed` : 'every term')
              : {
                  ...cell(line, basisOf(line)),
                  mark: line.parts.some(({ assumed }) => assumed) ? 'assumed' : undefined,
                },
        },
        { label: 'ENL', unit: 'dB', cell: figure('enlDb', enl) },
        { label: 'Gain', unit: 'dB, 95 %', cell: figure('gain95Db', plusMinus) },
        { label: 'Efficiency', unit: 'dB, 95 %', cell: figure('efficiency95Db', plusMinus) },
      ],
    ),
    caption: `The budget at ${formatFrequency(budget.frequencyHz)} over ${groundPhrase(budget.ground)}: the eighteen usual terms of a near-field range, and the two that a ground adds.`,
    notes: [
      `Terms add in power. The gain is averaged over ${thetaRange(outcome.window)}; the efficiency is the total one in free space, which the ground does not change.`,
      ...(left > 0
        ? [
            'A term that is not assessed is not zero: give its fault under impairments, or its size under budget.entered.',
          ]
        : []),
    ],
  };
}

/** The sheet, which budgets that were stored without one lack, and the emulated faults if there are any. */
export function budgetTables(outcome: Outcome, withBars = true): Table[] {
  return outcome.budgets.flatMap((budget) => [
    ...(budget.sheet ? [sheetTable(outcome, budget, budget.sheet)] : []),
    ...(budget.terms.length > 0 ? [budgetTable(outcome, budget, withBars)] : []),
  ]);
}

/** For the first page. */
export function budgetSentence(budgets: readonly Budget[]): string {
  const totals = budgets.map(({ sheet, combined }) => sheet?.total ?? combined);
  const efficiencies = totals.flatMap(({ efficiency95Db }) => efficiency95Db ?? []);
  const left = Math.max(...budgets.map(({ sheet }) => (sheet ? missing(sheet) : 0)));
  return [
    `The uncertainty of the averaged gain is ${plusMinus(Math.max(...totals.map(({ gain95Db }) => gain95Db)))} dB at 95 %`,
    budgets.length > 1 ? ' in the worst case' : '',
    efficiencies.length > 0 ? `, and that of the efficiency ${plusMinus(Math.max(...efficiencies))} dB` : '',
    left > 0 ? `, with ${counted(left, 'term')} of the budget not assessed.` : '.',
  ].join('');
}

export function budgetSection(outcome: Outcome): Section {
  return { key: 'budget', title: 'Uncertainty budget', blocks: budgetTables(outcome) };
}
