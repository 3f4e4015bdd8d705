import { group } from 'd3-array';
import type { CampaignResult, CaseResult, SettingVerdict } from '../../results/campaign.ts';
import type { ResultRow } from '../../results/outcome.ts';
import { type Cell, type ColumnOf, type Table, tableOf } from '../blocks.ts';

import { methodName } from '../names.ts';
import { counted, distinct, fixed, listed, short } from '../text.ts';
import { decidingRows, worstFirst } from '../verdict.ts';
import { caseColumns, LIMIT_COLUMNS } from './enl-table.ts';

/** A result and the case that it belongs to. */
export type CaseRow = ResultRow & Pick<CaseResult, 'number' | 'choices'>;

const MOST_SETTINGS = 200;
const WORST_CASES = 12;

/** `Case 7 (frequency 600 MHz, range.thetaMax 110)`. */
export function caseLabel({ varied }: CampaignResult, { number, choices }: CaseResult): string {
  const values = varied.map(({ key, labels }, i) => `${key} ${labels[choices[i]]}`);
  return `Case ${number}${values.length ? ` (${values.join(', ')})` : ''}`;
}

const VERDICTS: Readonly<Record<SettingVerdict['verdict'], Cell | undefined>> = {
  meets: { text: 'meets', tone: 'pass' },
  misses: { text: 'MISSES', tone: 'fail' },
  failed: { text: 'not computed', tone: 'error' },
  'no-limit': undefined,
};

/** Two keys as rows and columns, each cell with its worst ENL. */
function settingsGrid({ varied, settings }: CampaignResult, down: number, across: number): Table {
  const cell = (setting?: SettingVerdict): Cell | undefined => {
    if (!setting?.worst || setting.verdict === 'failed') return setting && VERDICTS.failed;
    const sign = { meets: ' ✓', misses: ' ×', 'no-limit': '' }[setting.verdict];
    return { text: fixed(setting.worst.row.enlDb) + sign, tone: VERDICTS[setting.verdict]?.tone };
  };
  const rows = [...group(settings, (setting) => setting.choices[down] ?? 0)];
  const limits = distinct(settings.flatMap((setting) => setting.worst?.row.limitDb ?? []));
  return {
    ...tableOf(rows, [
      {
        label: varied[down].key,
        text: true,
        cell: ([choice]) => ({ text: varied[down].labels[choice], tone: 'strong' }),
      },
      ...varied[across].labels.map((label, choice) => ({
        group: varied[across].key,
        label,
        cell: ([, own]: (typeof rows)[number]) => cell(own.find((setting) => setting.choices[across] === choice)),
      })),
    ]),
    notes: [
      `Each cell is the ENL in dB.${limits.length ? ` ✓ meets the limit of ${short(limits[0])} dB, × misses it.` : ''}`,
    ],
  };
}

function settingsList({ varied, settings }: CampaignResult, keys: readonly number[]): Table {
  const meeting = (setting: SettingVerdict): number => Number(setting.verdict === 'meets');
  const shown =
    settings.length > MOST_SETTINGS
      ? settings.toSorted((a, b) => meeting(b) - meeting(a)).slice(0, MOST_SETTINGS)
      : settings;
  const table = tableOf(shown, [
    ...keys.map((i) => ({
      label: varied[i].key,
      text: true,
      cell: ({ choices }: SettingVerdict) => varied[i].labels[choices[i] ?? 0],
    })),
    { label: 'Method', text: true, cell: ({ worst }) => worst && methodName(worst.row.method) },
    { label: 'Worst case', cell: ({ worst }) => worst?.caseNumber.toString() },
    { label: 'ENL', unit: 'dB', cell: ({ worst }) => worst && { text: fixed(worst.row.enlDb), tone: 'strong' } },
    ...LIMIT_COLUMNS.slice(0, 2).map((column) => ({
      ...column,
      cell: ({ worst }: SettingVerdict) => worst && column.cell(worst.row),
    })),
    { label: 'Verdict', text: true, cell: ({ verdict }) => VERDICTS[verdict] },
  ]);
  const cut = `These are ${MOST_SETTINGS} of ${counted(settings.length, 'setting')}, those that meet the limit first; results.json has every case.`;
  return { ...table, notes: shown.length < settings.length ? [cut] : [] };
}

/** Which settings meet the limit. */
export function settingsTable(result: CampaignResult): Table[] {
  const { varied, settings } = result;
  if (settings.length === 0) return [];
  const keys = varied.flatMap((key, i) => (key.worstOver ? [] : [i]));
  const [down, across] = keys.toSorted((a, b) => varied[b].labels.length - varied[a].labels.length);
  const oneLimit = distinct(settings.flatMap(({ worst }) => (worst ? [worst.row.limitDb] : []))).length <= 1;
  const fits = keys.length === 2 && varied[down].labels.length <= MOST_SETTINGS && varied[across].labels.length <= 8;
  const brief = fits && varied[across].labels.every((label) => label.length <= 14);
  const over = varied.filter((key) => key.worstOver).map(({ key }) => key);
  const graded = settings.some((setting) => setting.verdict === 'meets' || setting.verdict === 'misses');
  return [
    {
      ...(brief && oneLimit ? settingsGrid(result, down, across) : settingsList(result, keys)),
      caption: `${graded ? 'Which settings meet the limit' : 'The settings'}, each at its worst${over.length ? ` over ${listed(over)}` : ''}.`,
    },
  ];
}

export function caseRows({ cases }: CampaignResult): CaseRow[] {
  return cases.flatMap(({ number, choices, results }) => results.map((row) => ({ ...row, number, choices })));
}

export function worstCasesTable(result: CampaignResult): Table[] {
  const sorted = decidingRows(caseRows(result)).sort(worstFirst);
  const rows = [...group(sorted, (row) => row.number).values()].slice(0, WORST_CASES).map(([worst]) => worst);
  if (rows.length === 0) return [];

  const named = new Set(result.varied.map(({ key }) => key.replace(/s$/, '')));
  const table = tableOf<CaseRow>(rows, [
    { label: 'Case', cell: (row) => String(row.number) },
    ...result.varied.map(
      ({ key, labels }, i): ColumnOf<CaseRow> => ({ label: key, text: true, cell: (row) => labels[row.choices[i]] }),
    ),
    ...caseColumns(sorted).filter((column) => !named.has(column.label.toLowerCase())),
    { label: 'Method', text: true, cell: (row) => methodName(row.method) },
    { label: 'ENL', unit: 'dB', cell: (row) => ({ text: fixed(row.enlDb), tone: 'strong' }) },
    { label: 'Complex', unit: 'dB', cell: (row) => fixed(row.enlComplexDb) },
    ...LIMIT_COLUMNS,
  ]);
  const notes = rows.flatMap((row) => (row.explanation ? `Case ${row.number}: ${row.explanation}.` : []));
  return [
    {
      ...table,
      caption: `The worst ${rows.length} of ${counted(result.cases.length, 'case')}, each by its result with the least margin.`,
      notes,
    },
  ];
}
