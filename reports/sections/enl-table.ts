import { formatFrequency } from '../../core/units.ts';
import type { Outcome, ResultRow } from '../../results/outcome.ts';
import { type Cell, type ColumnOf, type Table, tableOf, varying } from '../blocks.ts';
import { caseName, conditions, groundPhrase, methodName, referencePhrase } from '../names.ts';
import { paperEnlDb } from '../paper.ts';
import { counted, fixed, signed, thetaRange } from '../text.ts';
import { decidingRows, marginDb, verdictOf, worstFirst } from '../verdict.ts';

export const level = (db: number | undefined): string | undefined => (db === undefined ? undefined : fixed(db));

export function verdictCell(rows: readonly ResultRow[]): Cell {
  const tone = verdictOf(rows);
  return { text: { pass: 'pass', fail: 'FAIL', ungraded: 'no limit' }[tone], tone };
}

/** Columns for the frequency, ground and floor, where they differ between rows. */
export function caseColumns<Row extends Pick<ResultRow, 'frequencyHz' | 'ground' | 'floor'>>(
  rows: readonly Row[],
): ColumnOf<Row>[] {
  return varying(rows, [
    { label: 'Frequency', cell: (row) => formatFrequency(row.frequencyHz) },
    { label: 'Ground', text: true, cell: (row) => groundPhrase(row.ground) },
    { label: 'Floor', text: true, cell: (row) => groundPhrase(row.floor) },
  ]);
}

export const LIMIT_COLUMNS: readonly ColumnOf<ResultRow>[] = [
  { label: 'Limit', unit: 'dB', cell: (row) => level(row.limitDb) },
  { label: 'Margin', unit: 'dB', cell: (row) => (row.limitDb === undefined ? undefined : signed(marginDb(row) ?? 0)) },
  { label: 'Verdict', text: true, cell: (row) => (verdictOf([row]) === 'ungraded' ? undefined : verdictCell([row])) },
];

function errorNotes(outcome: Outcome): string[] {
  if (outcome.reference === 'analytic') {
    return [
      'The reference has no body in it, so this scenario tests truncation only, not coupling between ground and body.',
    ];
  }
  if (!outcome.results.some((row) => row.truncation)) {
    return ['With no true free-space pattern given, truncation and coupling cannot be told apart.'];
  }
  return [
    'Truncation: the result against image theory on the true, untruncated pattern.',
    'Coupling: that ideal image theory against the full-wave result; it comes from waves that bounce between ground and body.',
  ];
}

/** The paper's Table I for one scenario, for the page and the terminal alike. Past `most` rows, the worst that decide. */
export function enlTable(outcome: Outcome, most: number): Table {
  const { results } = outcome;
  const candidates = results.length > most ? decidingRows(results) : results;
  const kept = new Set(candidates.toSorted(worstFirst).slice(0, most));
  const rows = results.filter((row) => kept.has(row));
  const hasBody = outcome.reference === 'full-wave';
  const where = conditions(
    results.map((row) => row.ground),
    results.map((row) => row.frequencyHz),
  );
  return {
    ...tableOf(rows, [
      ...caseColumns(results),
      { label: 'Method', text: true, cell: (row) => methodName(row.method) },
      { label: 'ENL', unit: 'dB', cell: (row) => ({ text: fixed(row.enlDb), tone: 'strong' }) },
      { label: 'Paper*', unit: 'dB', cell: (row) => level(paperEnlDb(outcome, row)) },
      { label: 'Complex', unit: 'dB', cell: (row) => fixed(row.enlComplexDb) },
      hasBody && { label: 'Truncation', unit: 'dB', cell: (row) => level(row.truncation?.enlDb) },
      hasBody && { label: 'Coupling', unit: 'dB', cell: (row) => level(row.coupling?.enlDb) },
      { label: 'Baseline', unit: 'dB', cell: (row) => level(row.baseline?.enlDb) },
      ...LIMIT_COLUMNS,
    ]),
    caption: `ENL ${where}, ${thetaRange(outcome.window)}, against ${referencePhrase(outcome)}. Lower is better.`,
    notes: [
      ...(rows.length < results.length
        ? [
            `Of ${counted(results.length, 'result')}, these are the ${rows.length} that matter most for the verdict; results.json has them all.`,
          ]
        : []),
      ...(rows.some((row) => paperEnlDb(outcome, row) !== undefined)
        ? [
            '* Table I of the paper by Saccardi et al., for a different car of the same size: a guide, not the same test.',
          ]
        : []),
      ...errorNotes(outcome),
    ],
  };
}

/** Why rows failed, where the cause was found. */
export function explanations(rows: readonly ResultRow[], most: number): string[] {
  const all = rows.flatMap((row) => (row.explanation ? `${caseName(row)}: ${row.explanation}` : []));
  return all.length > most ? [...all.slice(0, most), `${all.length - most} more are in results.json.`] : all;
}
