import { groups } from 'd3-array';
import { FIGURE_KINDS, figureTitle, groundPhrase } from '../../core/metrics/figures/figure.ts';
import { DECISIONS } from '../../results/conformity.ts';
import type { Check, Conformity, FigureSheet } from '../../results/figures.ts';
import { type Block, figure, notice, paragraph, type Section, type Table } from '../blocks.ts';
import type { Headline } from '../page.ts';
import type { Plot } from '../plots/traces.ts';
import { clipped, counted, distinct } from '../text.ts';
import { bandTables, byLimit, checksTable, worstFirst } from './conformity-tables.ts';
import { chunks, frequencyPlot, highestCurves, MOST_BANDS, penOf } from './plots.ts';
import { portsOf } from './series.ts';
import { DECISION_WORDS, limitText, portsText, spansText, tallyText } from './words.ts';

const MOST_FRONT_ROWS = 8;
/** In one band. */
const MOST_PLOTS = 36;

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

/** For page one: each band's worst limit and then the worst of the rest, each by its worst port. */
export function conformitySummary({ checks }: Conformity): Table {
  const all = byLimit(checks)
    .map((own) => own.toSorted(worstFirst)[0])
    .sort(worstFirst);
  const shown = distinct([...groups(all, ({ band }) => band).map(([, [first]]) => first), ...all]).slice(
    0,
    MOST_FRONT_ROWS,
  );
  const caption =
    shown.length < all.length
      ? `The worst of the specification's ${all.length} figures, band by band`
      : "The specification's figures";
  return checksTable(shown.sort(worstFirst), `${caption}, each at its worst port and frequency.`, true);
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
  const rules = [min, max].flatMap((y) => (y === undefined ? [] : [{ y, label: 'limit' }]));
  const options = {
    request,
    rules,
    heading: figureTitle(request),
    detail: `${groundPhrase(request)}, ${limitText(checks[0])}`,
  };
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
  const reach = spansText([[measured[0], measured[measured.length - 1]]]);
  const caption = `${title}: measured at ${measured.length > 1 ? `${measured.length} frequencies, ` : ''}${reach}.`;
  const plots = limits.flatMap((own) => limitPlots(own, portsOf(sheet)));
  const more = plots.length > MOST_PLOTS ? ` ${plots.length - MOST_PLOTS} more are in the workbook only.` : '';
  return [
    ...bandTables(checks, caption),
    ...notice('Why some limits are undecided', distinct(checks.flatMap(({ cause }) => cause ?? []))),
    ...chunks(plots.slice(0, MOST_PLOTS), 4).flatMap((some) =>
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
