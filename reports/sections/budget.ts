import { formatFrequency } from '../../core/units.ts';
import type { Budget, BudgetTerm, Outcome } from '../../results/outcome.ts';
import { type Section, type Table, tableOf } from '../blocks.ts';
import { groundPhrase, methodPhrase } from '../names.ts';
import { counted, fixed, thetaRange } from '../text.ts';

/** Two digits, and more where those would show nothing. */
export function plusMinus(db: number): string {
  return db < 0.0005 ? '< 0.001' : `± ${db.toFixed(db < 0.095 ? 3 : 2)}`;
}

export function budgetTable(outcome: Outcome, budget: Budget, withBars = true): Table {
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
      withBars && { label: '', text: true, cell: (term) => ({ text: '', bar: term.gain95Db / widest }) },
    ]),
    caption: `Uncertainty of ${methodPhrase(budget.method)} over ${groundPhrase(budget.ground)} at ${formatFrequency(budget.frequencyHz)}: each term alone, highest ENL first, then all together.`,
    notes: [
      `Monte Carlo, ${counted(budget.trials, 'trial')} from seed ${budget.seed}. The gain is averaged over ${thetaRange(outcome.window)}.`,
    ],
  };
}

export function budgetSection(outcome: Outcome): Section {
  return {
    key: 'budget',
    title: 'Uncertainty budget',
    blocks: outcome.budgets.map((budget) => budgetTable(outcome, budget)),
  };
}
