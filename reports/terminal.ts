import type { Outcome } from '../results/outcome.ts';
import type { Cell, Table } from './blocks.ts';
import { calibrationTable } from './figures/calibration-table.ts';
import { correctionTable } from './sections/accuracy.ts';
import { budgetTables } from './sections/budget.ts';
import { enlTable, explanations } from './sections/enl-table.ts';
import { gainChangeTable } from './sections/gain-change.ts';
import { trustTable, whatBarsCover } from './sections/trust.ts';
import { clipped, counted, oneLine, printable, signed } from './text.ts';
import { marginDb, verdictOf, worstRow } from './verdict.ts';

/** Columns on a terminal: none for a combining mark, two for an East Asian letter or an emoji. */
function width(text: string): number {
  const wide = /[\p{Script=Han}\u3000-\u30ff\uac00-\ud7a3\uff01-\uff60\p{Emoji_Presentation}]/gu;
  return [...text.replace(/\p{Mark}/gu, '').replace(wide, '  ')].length;
}

function cellText(cell: Cell | string): string {
  const { text, mark } = typeof cell === 'string' ? { text: cell, mark: undefined } : cell;
  return clipped(oneLine(text), 44) + (mark ? ` (${mark})` : '');
}

function tableLines({ caption, groups = [], columns, rows, notes = [] }: Table): string[] {
  const headings = [
    groups.flatMap(({ label, span }) => Array.from({ length: span }, (_, i) => (i === 0 ? label : ''))),
    columns.map((column) => column.label),
    columns.map((column) => column.unit ?? ''),
  ];
  const cells = [...headings.filter((row) => row.some(Boolean)), ...rows.map((row) => row.map(cellText))];
  const widths = columns.map((_, i) => Math.max(...cells.map((row) => width(row[i]))));
  const lines = cells.map((row) =>
    row.map((text, i) => {
      const padding = ' '.repeat(widths[i] - width(text));
      return columns[i].text ? text + padding : padding + text;
    }),
  );
  return [
    oneLine(caption ?? ''),
    '',
    ...lines.map((row) => `  ${row.join('  ')}`.trimEnd()),
    '',
    ...notes.map(oneLine),
  ];
}

function verdictLine({ results }: Outcome): string {
  if (results.length === 0) return 'No verdict: there is no reference to compare with.';
  const verdict = verdictOf(results);
  if (verdict === 'ungraded') return 'No verdict: no limit is set.';
  const graded = results.filter((row) => verdictOf([row]) !== 'ungraded');
  const margin = marginDb(worstRow(results)) ?? 0;
  const of = counted(graded.length, 'graded result');
  if (verdict === 'pass') return `PASS: ${graded.length} of ${of} within the limit; least margin ${signed(margin)} dB.`;
  const failed = results.filter((row) => !row.pass).length;
  return `FAIL: ${failed} of ${of} failed${margin < 0 ? `; worst margin ${signed(margin)} dB` : ''}.`;
}

/** The results of one scenario as plain text, without a final line feed. Warnings are left to the caller. */
export function renderSummary(outcome: Outcome): string {
  const tables = [
    ...(outcome.results.length > 0 ? [enlTable(outcome, 60)] : correctionTable(outcome)),
    ...gainChangeTable(outcome),
    ...calibrationTable(outcome.results),
    ...trustTable(outcome, 30).map((table) => ({ ...table, notes: [...(table.notes ?? []), whatBarsCover(outcome)] })),
    ...budgetTables(outcome, false),
  ];
  const lines = [
    oneLine(outcome.name),
    ...tables.flatMap((table) => [...tableLines(table), '']),
    ...explanations(outcome.results, 10).map((text) => printable(text).replaceAll('\n', '\n  ')),
    verdictLine(outcome),
  ];
  // A plain hyphen lets the figures be pasted into other programs.
  return lines
    .join('\n')
    .replaceAll('−', '-')
    .replace(/\n{3,}/g, '\n\n');
}
