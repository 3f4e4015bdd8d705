import { oneLine } from '../reports/text.ts';
import { marginDb } from '../reports/verdict.ts';
import type { CampaignResult } from '../results/campaign.ts';
import type { ResultRow } from '../results/outcome.ts';

type Cell = string | number | boolean | undefined;

const COLUMNS: Readonly<Record<string, (row: ResultRow) => Cell>> = {
  method: (row) => row.method,
  ground: (row) => row.ground,
  measuredOver: (row) => row.floor,
  frequencyHz: (row) => row.frequencyHz,
  enlDb: (row) => row.enlDb,
  enlComplexDb: (row) => row.enlComplexDb,
  limitDb: (row) => row.limitDb,
  marginDb,
  pass: (row) => row.pass,
  truncationDb: (row) => row.truncation?.enlDb,
  couplingDb: (row) => row.coupling?.enlDb,
};

function cell(value: Cell): string {
  if (typeof value !== 'string') return String(value ?? '');
  // A spreadsheet would run text that starts like a formula. One that splits at semicolons has more such starts.
  const text = oneLine(value).replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One line for each result and each failed case, by RFC 4180. A varied quantity is a bare number in its heading's unit. */
export function renderCsv({ varied, cases }: CampaignResult): string {
  const headings = varied.map(({ key, unit }) => (unit ? `${key} (${unit})` : key));
  const lines = cases.flatMap(({ number, choices, results, error }) => {
    const values = varied.map(({ numbers, labels }, i) => (numbers ?? labels)[choices[i]]);
    const rows =
      error === undefined
        ? results.map((row) => Object.values(COLUMNS).map((pick) => pick(row)))
        : [Object.keys(COLUMNS).map((name) => (name === 'pass' ? false : undefined))];
    return rows.map((cells) => [number, ...values, ...cells, error]);
  });
  const text = [['case', ...headings, ...Object.keys(COLUMNS), 'error'], ...lines]
    .map((cells) => `${cells.map(cell).join(',')}\r\n`)
    .join('');
  // Excel reads UTF-8 only after a byte-order mark, which other readers trip on: so only where it is needed.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}
