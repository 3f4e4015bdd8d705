import type { Warning } from '../core/errors.ts';
import { methodPhrase } from '../reports/names.ts';
import { clipped, counted, oneLine, printable } from '../reports/text.ts';
import type { CampaignResult, SettingVerdict } from '../results/campaign.ts';
import { describeChoices, judgeSettings } from './settings.ts';

const MOST_ROWS = 40;
const MOST_COLUMNS = 10;
const MOST_FAILURES = 10;

const MARKS = { meets: '*', misses: ' ', failed: '?', 'no-limit': ' ' };

const cellOf = ({ worst, verdict }: SettingVerdict): string =>
  `${worst?.row.enlDb.toFixed(1) ?? '-'} ${MARKS[verdict]}`;

function aligned(rows: readonly (readonly string[])[], textColumns: number): string[] {
  const cells = rows.map((row) => row.map((text, i) => (i < textColumns ? clipped(oneLine(text), 40) : text)));
  const widths = cells[0].map((_, i) => Math.max(...cells.map((row) => row[i].length)));
  const padded = (text: string, i: number): string =>
    i < textColumns ? text.padEnd(widths[i]) : text.padStart(widths[i]);
  return cells.map((row) => `  ${row.map(padded).join('  ')}`.trimEnd());
}

/** One row for each setting; the last of several keys runs across, if it has few enough values. */
function settingsTable({ varied, settings }: CampaignResult): string[] {
  const free = [...varied.entries()].filter(([, key]) => !key.worstOver);
  const last = free.at(-1)?.[1];
  const across = last && free.length > 1 && last.labels.length <= MOST_COLUMNS ? last : undefined;
  const down = across ? free.slice(0, -1) : free;
  const headings = across?.labels.map((label) => `${clipped(oneLine(label), 16)}  `) ?? ['ENL  '];
  const count = settings.length / headings.length;
  const rows = Array.from({ length: Math.min(count, MOST_ROWS) }, (_, row) => {
    const inRow = settings.slice(row * headings.length, (row + 1) * headings.length);
    return [...down.map(([i, { labels }]) => labels[inRow[0].choices[i] ?? 0]), ...inRow.map(cellOf)];
  });
  return [
    ...(across ? [`  Across: ${oneLine(across.key)}`] : []),
    ...aligned([[...down.map(([, { key }]) => key), ...headings], ...rows], down.length),
    ...(count > MOST_ROWS ? [`  and ${counted(count - MOST_ROWS, 'more row')}, which are in results.json`] : []),
  ];
}

function verdictLines(result: CampaignResult): string[] {
  const { varied, settings, cases } = result;
  const tally = (verdict: SettingVerdict['verdict']): number =>
    settings.filter((one) => one.verdict === verdict).length;
  const missed = cases.filter(({ results }) => results.some((row) => !row.pass)).length;
  const failed = cases.filter(({ error }) => error !== undefined);
  const graded = missed > 0 || cases.some(({ results }) => results.some((row) => row.limitDb !== undefined));
  const all = counted(cases.length, 'case');
  return [
    graded ? `${missed} of ${all} missed a limit.` : 'No verdict: no limit is set.',
    ...(graded && settings.length > 1 ? [`${tally('meets')} of ${settings.length} settings meet every limit.`] : []),
    ...(failed.length > 0 ? [`${failed.length} of ${all} could not be computed:`] : []),
    ...failed
      .slice(0, MOST_FAILURES)
      .map(
        ({ number, choices, error }) => `  ${oneLine(`case ${number}, ${describeChoices(varied, choices)}: ${error}`)}`,
      ),
    ...(failed.length > MOST_FAILURES ? [`  and ${failed.length - MOST_FAILURES} more`] : []),
  ];
}

/** Which settings meet the limit, as plain text without a final line feed. */
export function renderCampaignSummary(result: CampaignResult): string {
  const { varied, settings, cases } = result;
  // With nothing to choose between, each case is worth a line.
  const shown = varied.every((key) => key.worstOver) ? caseByCase(result) : result;
  const over = shown.varied.filter((key) => key.worstOver).map(({ key }) => key);
  const rows = shown.settings.flatMap(({ worst }) => worst?.row ?? []);
  const methods = [...new Set(rows.map(({ method }) => methodPhrase(method)))].join(' or ');
  const limits = [...new Set(rows.flatMap(({ limitDb }) => limitDb ?? []))];
  const legend = [
    ...(limits.length > 0 ? [`* meets the limit${limits.length === 1 ? ` of ${limits[0]} dB` : ''}`] : []),
    ...(cases.some(({ error }) => error !== undefined) ? ['? has a case that could not be computed'] : []),
  ];
  const table = [
    `Worst ENL in dB${over.length > 0 ? ` over ${over.join(' and ')}` : ''} (${methods})`,
    '',
    ...settingsTable(shown),
    '',
    ...(legend.length > 0 ? [legend.join('; ')] : []),
  ];
  const computed = settings.some(({ worst }) => worst);
  return printable([oneLine(result.name), ...(computed ? table : []), ...verdictLines(result)].join('\n'));
}

function caseByCase(result: CampaignResult): CampaignResult {
  const varied = result.varied.map((key) => ({ ...key, worstOver: false }));
  return { ...result, varied, settings: judgeSettings(varied, result.cases) };
}

/** The cases' warnings, each kind once, with the first case that has it. */
export function campaignWarnings({ varied, cases }: CampaignResult): Warning[] {
  const kinds = new Map<string, { first: string; cases: Set<number> }>();
  for (const { number, choices, warnings } of cases) {
    for (const { code, message } of warnings) {
      if (kinds.get(code)?.cases.add(number)) continue;
      kinds.set(code, { first: oneLine(`${describeChoices(varied, choices)}: ${message}`), cases: new Set([number]) });
    }
  }
  return [...kinds].map(([code, { first, cases }]) => ({
    code,
    message: cases.size > 1 ? `${first} (and the like in ${counted(cases.size - 1, 'more case')})` : first,
  }));
}
