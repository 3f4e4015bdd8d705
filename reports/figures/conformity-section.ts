import { groups } from 'd3-array';
import { FIGURE_KINDS, figureTitle, groundPhrase, requestKey } from '../../core/metrics/figures/figure.ts';
import { DECISIONS, decidingPoint } from '../../results/conformity.ts';
import type { Check, Conformity, FigureSheet } from '../../results/figures.ts';
import { type Block, figure, notice, paragraph, type Section, type Table, tableOf } from '../blocks.ts';
import type { Headline } from '../page.ts';
import type { Plot } from '../plots/traces.ts';
import { clipped, counted, distinct, short } from '../text.ts';
import { chunks, frequencyPlot, highestCurves, MOST_BANDS, penOf } from './plots.ts';
import { portsOf } from './series.ts';
import {
  DECISION_WORDS,
  fullTitle,
  intervalText,
  limitText,
  portsText,
  spansText,
  tallyText,
  valueText,
} from './words.ts';

/** Rows that fit on page one, rows of one limit in the whole table, and plots of one band. */
const MOST = { front: 7, ofLimit: 8, plots: 36 };

const marginOf = (check: Check): number => decidingPoint(check)?.margin ?? Number.MAX_VALUE;

const worstFirst = (a: Check, b: Check): number =>
  DECISIONS.indexOf(a.decision) - DECISIONS.indexOf(b.decision) || marginOf(a) - marginOf(b);

/** The checks of each limit: one for each of its ports or pairs. */
const byLimit = (checks: readonly Check[]): Check[][] =>
  groups(checks, ({ band, request, min, max }) => JSON.stringify([band, requestKey(request), min, max])).map(
    ([, own]) => own,
  );

export function conformityHeadline(conformity: Conformity, warned: boolean): Headline {
  const { decision, specification, checks } = conformity;
  return {
    state: decision,
    word: DECISION_WORDS[decision],
    text: `Against “${clipped(specification, 80)}”. ${tallyText(conformity)} A limit is undecided where the 95 % interval spans it.${warned ? ' Read the warnings below.' : ''}`,
    figures: DECISIONS.toReversed().map((each) => ({
      label: DECISION_WORDS[each],
      value: String(checks.filter((check) => check.decision === each).length),
    })),
  };
}

function checksTable(checks: readonly Check[], caption: string, banded: boolean): Table {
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

/** For page one: the limits that are worst, each by its worst port. */
export function conformitySummary({ checks }: Conformity): Table {
  const worst = byLimit(checks).map((own) => own.toSorted(worstFirst)[0]);
  const caption =
    worst.length > MOST.front
      ? `The ${MOST.front} worst of the specification's ${worst.length} figures`
      : "The specification's figures";
  return checksTable(
    worst.toSorted(worstFirst).slice(0, MOST.front),
    `${caption}, each at its worst port and frequency.`,
    true,
  );
}

function limitPlots(checks: readonly Check[], ports: readonly string[]): Plot[] {
  const [{ request, min, max }] = checks;
  const curves = checks
    .filter(({ points }) => points.length > 0)
    .map((check) => ({
      label: portsText(check.ports) || 'Value',
      pen: penOf(Math.max(0, ports.indexOf(check.ports[0]))),
      points: new Map(check.points.map((point) => [point.frequencyHz, point])),
    }));
  if (!curves.some(({ points }) => points.size > 1)) return [];
  const rules = [
    ...(min === undefined ? [] : [{ y: min, label: limitText({ request, min }) }]),
    ...(max === undefined ? [] : [{ y: max, label: limitText({ request, max }) }]),
  ];
  const options = { request, rules, heading: figureTitle(request), detail: groundPhrase(request) };
  const { of } = FIGURE_KINDS[request.figure];
  // A figure has one legend, so what is of no single port takes the pens that the ports leave.
  const unused = (i: number) => penOf(Math.min(7, ports.length) + i);
  if (of === 'pair')
    return [
      frequencyPlot(
        highestCurves(curves).map((curve, i) => ({ ...curve, pen: unused(i) })),
        options,
      ),
    ];
  if (of === 'all')
    return [
      frequencyPlot(
        curves.map((curve) => ({ ...curve, label: 'Best of all', pen: unused(0) })),
        options,
      ),
    ];
  return chunks(curves, MOST_BANDS).map((some) => frequencyPlot(some, { ...options, scaleOf: curves }));
}

function bandBlocks(
  { name, spansHz }: Conformity['bands'][number],
  checks: readonly Check[],
  sheet: FigureSheet,
): Block[] {
  const limits = byLimit(checks);
  const measured = distinct(checks.flatMap(({ points }) => points.map(({ frequencyHz }) => frequencyHz))).sort(
    (a, b) => a - b,
  );
  const title = `${clipped(name, 80)}, ${spansText(spansHz)}`;
  if (measured.length === 0)
    return [
      paragraph(`Not measured, so ${counted(checks.length, 'limit')} undecided: ${checks[0].cause}.`, `${title}.`),
    ];
  const shown = limits.flatMap((own) =>
    own.length > MOST.ofLimit ? own.toSorted(worstFirst).slice(0, MOST.ofLimit) : own,
  );
  const reach = spansText([[measured[0], measured[measured.length - 1]]]);
  const table = checksTable(
    shown,
    `${title}: measured at ${measured.length > 1 ? `${measured.length} frequencies, ` : ''}${reach}.`,
    false,
  );
  const plots = limits.flatMap((own) => limitPlots(own, portsOf(sheet)));
  const cut =
    shown.length < checks.length
      ? [`Of a limit with many ports or pairs, the ${MOST.ofLimit} worst are shown. The workbook has all.`]
      : [];
  const more = plots.length > MOST.plots ? ` ${plots.length - MOST.plots} more are in the workbook only.` : '';
  return [
    { ...table, ...(cut.length > 0 && { notes: cut }) },
    ...notice('Why some limits are undecided', distinct(checks.flatMap(({ cause }) => cause ?? []))),
    ...chunks(plots.slice(0, MOST.plots), 6).flatMap((some) =>
      figure(
        'limits',
        `${clipped(name, 80)}: each figure against frequency. The dashed line is its limit.${more}`,
        some,
        2,
      ),
    ),
  ];
}

export function conformitySection(sheet: FigureSheet): Section {
  const { bands = [], checks = [] } = sheet.conformity ?? {};
  const blocks = bands.flatMap((band) => {
    const own = checks.filter((check) => check.band === band.name);
    return own.length > 0 ? bandBlocks(band, own, sheet) : [];
  });
  return { key: 'specification', title: 'Against the specification', blocks };
}
