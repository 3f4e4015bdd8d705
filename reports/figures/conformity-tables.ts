import { groups } from 'd3-array';
import { requestKey } from '../../core/metrics/figures/figure.ts';
import { DECISIONS, decidingPoint } from '../../results/conformity.ts';
import type { Check, Decision } from '../../results/figures.ts';
import { type Cell, type Table, tableOf } from '../blocks.ts';
import { clipped, distinct, short } from '../text.ts';
import { chunks } from './plots.ts';
import { isOfOnePort } from './series.ts';
import { DECISION_WORDS, fullTitle, intervalText, limitText, portsText, valueText } from './words.ts';

/** With more ports than this, each has a column and not a row; and of more pairs, only the worst have a row. */
const MOST_LISTED = 3;
const MOST_COLUMNS = 8;
const MARKS: Record<Decision, string | undefined> = { pass: undefined, fail: 'F', undecided: 'U' };

const marginOf = (check: Check): number => decidingPoint(check)?.margin ?? Number.MAX_VALUE;

export const worstFirst = (a: Check, b: Check): number =>
  DECISIONS.indexOf(a.decision) - DECISIONS.indexOf(b.decision) || marginOf(a) - marginOf(b);

/** The checks of each limit: one for each of its ports or pairs. */
export const byLimit = (checks: readonly Check[]): Check[][] =>
  groups(checks, ({ band, request, min, max }) => JSON.stringify([band, requestKey(request), min, max])).map(
    ([, own]) => own,
  );

export function checksTable(checks: readonly Check[], caption: string, banded: boolean): Table {
  const rows = checks.map((check) => ({ ...check, point: decidingPoint(check) }));
  const table = tableOf<(typeof rows)[number]>(rows, [
    banded && { label: 'Band', text: true, cell: ({ band }) => clipped(band, 40) },
    { label: 'Figure', text: true, cell: ({ request }) => clipped(fullTitle(request), 100) },
    {
      label: 'Port',
      text: true,
      cell: ({ ports }) => (ports.length > 2 ? `${ports.length} ports` : clipped(portsText(ports), 50) || undefined),
    },
    { label: 'Limit', cell: limitText },
    { label: 'Worst', cell: ({ request, point }) => point && valueText(request, point.value) },
    { label: '95 % interval', cell: ({ request, point }) => point && intervalText(request, point) },
    { label: 'At', unit: 'MHz', cell: ({ point }) => point && short(point.frequencyHz / 1e6, 6) },
    {
      label: 'Decision',
      text: true,
      cell: ({ decision, point }) => ({ text: point ? DECISION_WORDS[decision] : 'Not measured', tone: decision }),
    },
  ]);
  return { ...table, caption };
}

/** A row for each limit and a column for each port, with its worst value. */
function portsTable(limits: readonly Check[][], ports: readonly string[], caption: string): Table {
  const cell = (check?: Check): Cell | undefined => {
    const point = check && decidingPoint(check);
    return (
      check && {
        text: point ? valueText(check.request, point.value) : 'none',
        tone: check.decision,
        mark: MARKS[check.decision],
      }
    );
  };
  const table = tableOf(limits, [
    { label: 'Figure', text: true, cell: ([{ request }]) => clipped(fullTitle(request), 100) },
    { label: 'Limit', cell: ([first]) => limitText(first) },
    ...ports.map((port) => ({
      label: clipped(port, 24),
      cell: (own: readonly Check[]) => cell(own.find((check) => check.ports[0] === port)),
    })),
  ]);
  return {
    ...table,
    caption,
    notes: ['Each port at its worst frequency. F: fails. U: undecided. The rest pass. The workbook has the intervals.'],
  };
}

/** Every decision of one band. */
export function bandTables(checks: readonly Check[], caption: string): Table[] {
  const ports = distinct(checks.filter(isOfOnePort).flatMap((check) => check.ports));
  const across = ports.length > MOST_LISTED ? checks.filter(isOfOnePort) : [];
  const rest = checks.filter((check) => across.length === 0 || !isOfOnePort(check));
  const listed = byLimit(rest).flatMap((own) =>
    own.length > MOST_LISTED ? own.toSorted(worstFirst).slice(0, MOST_LISTED) : own,
  );
  const notes =
    listed.length < rest.length
      ? { notes: [`Of many pairs, the ${MOST_LISTED} worst are shown. The workbook has all.`] }
      : {};
  return [
    ...(across.length > 0 ? chunks(ports, MOST_COLUMNS).map((some) => portsTable(byLimit(across), some, caption)) : []),
    ...(listed.length > 0 ? [{ ...checksTable(listed, caption, false), ...notes }] : []),
  ];
}
