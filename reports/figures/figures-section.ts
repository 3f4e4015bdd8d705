import { greatest, groups, median } from 'd3-array';
import { type Figure, figureTitle, groundPhrase, requestKey } from '../../core/metrics/figures/figure.ts';
import { formatFrequency } from '../../core/units.ts';
import type { FigureSheet } from '../../results/figures.ts';
import { type Block, type ColumnOf, figure, paragraph, type Section, type Table, tableOf } from '../blocks.ts';
import type { Plot } from '../plots/traces.ts';
import { clipped, distinct, fixed } from '../text.ts';
import { chunks, frequencyPlot, highestCurves, MOST_BANDS, MOST_CURVES, penOf } from './plots.ts';
import { groundlessKey, isOfOnePort, portsOf, type Series, seriesOf } from './series.ts';
import {
  calibrationText,
  definitionsText,
  intervalsText,
  intervalText,
  portsText,
  unitOf,
  valueText,
} from './words.ts';

/** Up to this many frequencies, tables say more than plots. */
const MOST_TABULATED = 2;

const groundsOf = (all: readonly Series[]): (string | undefined)[] =>
  distinct(all.map(({ request }) => request.ground));
const capitalised = (text: string): string => text.replace(/^./, (letter) => letter.toUpperCase());

/** A row for each figure and its ports, and free space beside each ground. */
function tableAt(frequencyHz: number, all: readonly Series[], caption: string, named: boolean): Table[] {
  const figures = all.flatMap(({ points }) => points.get(frequencyHz) ?? []);
  const rows = groups(figures, (each) => JSON.stringify([groundlessKey({ request: each }), each.ports])).map(
    ([, own]) => own,
  );
  const columns = groundsOf(all).flatMap((ground): ColumnOf<Figure[]>[] => {
    const group = capitalised(groundPhrase({ ground }));
    const cell = (text: (found: Figure) => string) => (own: Figure[]) =>
      own.filter((each) => each.ground === ground).map(text)[0];
    return [
      { group, label: 'Value', cell: cell((found) => valueText(found, found.value)) },
      { group, label: '95 % interval', cell: cell((found) => intervalText(found, found)) },
    ];
  });
  const table = tableOf(rows, [
    { label: 'Figure', text: true, cell: ([first]) => figureTitle(first) },
    named && { label: 'Port', text: true, cell: ([first]) => clipped(portsText(first.ports), 50) || undefined },
    { label: 'Unit', text: true, cell: ([first]) => unitOf(first) || undefined },
    ...columns,
  ]);
  return rows.length > 0 ? [{ ...table, caption: `${caption} at ${formatFrequency(frequencyHz)}.` }] : [];
}

/** Intervals that cannot all be drawn are told by their usual width. */
function widthText(own: readonly Series[]): string {
  const widths = own.flatMap(({ points }) => [...points.values()].map(({ interval95: [low, high] }) => high - low));
  return own.length > MOST_BANDS ? `, median ±${fixed((median(widths) ?? 0) / 2)} dB` : '';
}

/** One figure: a plot for each ground, on one scale. */
function plotsOf(all: readonly Series[], ports: readonly string[]): Plot[] {
  return groups(all, ({ request }) => request.ground).flatMap(([, own]) => {
    const [{ request }] = own;
    const options = { request, heading: figureTitle(request), detail: groundPhrase(request), scaleOf: all };
    if (!isOfOnePort(own[0])) {
      const curves = own.map((series) => ({
        ...series,
        label: request.figure === 'correlation' ? portsText(series.ports) : `Best of ${portsText(series.ports)}`,
      }));
      return [
        frequencyPlot(
          request.figure === 'correlation'
            ? highestCurves(curves)
            : curves.map((curve, i) => ({ ...curve, pen: penOf(i + MOST_BANDS) })),
          options,
        ),
      ];
    }
    return chunks(own, MOST_CURVES).map((some) => {
      const curves = some.map((series) => ({
        ...series,
        label: portsText(series.ports) || 'Value',
        pen: penOf(ports.indexOf(series.ports[0])),
      }));
      return frequencyPlot(curves, { ...options, detail: options.detail + widthText(some) });
    });
  });
}

/** Figures that free space and a ground share come first, so that the two stand side by side. */
function plotted(key: string, caption: string, all: readonly Series[], ports: readonly string[]): Block[] {
  const sets = groups(
    all.filter(({ points }) => points.size > 1),
    groundlessKey,
  ).map(([, own]) => plotsOf(own, ports));
  const plots = sets.toSorted((a, b) => (a.length % 2) - (b.length % 2)).flat();
  return chunks(plots, 4).flatMap((some) => figure(key, caption, some, 2));
}

/** The highest correlation of each pair over all frequencies. */
function pairsTable(all: readonly Series[], ports: readonly string[]): Table[] {
  const even = all.filter(({ request }) => request.figure === 'correlation' && request.arrival === 'even');
  if (ports.length < 4 || ports.length > 12) return [];
  const ground = groundsOf(even).find((name) => name !== undefined);
  const cell = (row: string, column: string): string => {
    const over = ports.indexOf(row) < ports.indexOf(column) ? undefined : (ground ?? null);
    const series = even.find(
      (each) =>
        each.request.ground === over && row !== column && [row, column].every((port) => each.ports.includes(port)),
    );
    const highest = series && greatest(series.points.values(), ({ value }) => value);
    return highest ? fixed(highest.value, 2) : '';
  };
  const table = tableOf(ports, [
    { label: 'Port', text: true, cell: (port) => ({ text: clipped(port, 24), tone: 'strong' }) },
    ...ports.map((column) => ({ label: clipped(column, 12), cell: (row: string) => cell(row, column) })),
  ]);
  const halves = ground ? `: in free space above the diagonal, over ${ground} below it` : ', in free space';
  return [
    { ...table, caption: `The highest envelope correlation of each pair at any frequency, for even arrival${halves}.` },
  ];
}

/** For page one, where no specification takes the place. */
export function figuresSummary(sheet: FigureSheet): Block[] {
  const main = ['efficiency', 'peak-gain', 'average-gain|60,90'];
  const all = seriesOf(sheet).filter(
    ({ request }) => !request.polarisation && main.some((start) => requestKey(request).startsWith(`${start}|`)),
  );
  const [{ frequencyHz }, second] = sheet.frequencies;
  const efficiency = all.filter(({ request }) => request.figure === 'efficiency');
  if (!second) return tableAt(frequencyHz, portsOf(sheet).length > 2 ? efficiency : all, 'The main figures', true);
  return plotted('frequency', 'Total efficiency against frequency.', efficiency, portsOf(sheet));
}

/** Every figure that no limit's plot shows already: of each antenna, and of several together. */
export function figuresSections(sheet: FigureSheet): Section[] {
  const { frequencies } = sheet;
  const ports = portsOf(sheet);
  const graded = new Set(sheet.conformity?.checks.map(({ request }) => requestKey(request)));
  const all = seriesOf(sheet).filter(
    ({ request, points }) =>
      points.size === frequencies.length || !graded.has(requestKey(request)) || frequencies.length <= MOST_TABULATED,
  );
  const [alone, together] = [all.filter(isOfOnePort), all.filter((series) => !isOfOnePort(series))];
  const tables = (own: readonly Series[], caption: string, named: boolean): Table[] =>
    frequencies.flatMap(({ frequencyHz }) => tableAt(frequencyHz, own, caption, named));
  const few = frequencies.length <= MOST_TABULATED;
  const each = few
    ? ports.flatMap((port) =>
        tables(
          alone.filter((series) => series.ports[0] === port),
          port ? `Port ${clipped(port, 60)}` : 'The figures',
          false,
        ),
      )
    : plotted('figures', 'Figures against frequency. The workbook has every value with its interval.', alone, ports);
  const best = together.filter(({ request }) => request.figure !== 'correlation');
  const pairs = together.filter(({ request }) => request.figure === 'correlation');
  const several = few
    ? tables(together, 'Antennas together', true)
    : [
        ...plotted('correlation', 'Envelope correlation against frequency.', pairs, ports),
        ...pairsTable(pairs, ports),
        ...plotted('best-coverage', 'The gain reached with the best port in each direction.', best, ports),
      ];
  const words = [
    paragraph(calibrationText(sheet), 'Calibration.'),
    paragraph(intervalsText(sheet), 'Intervals.'),
    paragraph(definitionsText(sheet), 'Definitions.'),
  ];
  return [
    {
      key: 'figures',
      title: frequencies[0].calibrations.length > 0 ? 'Gain and efficiency' : 'Figures of each antenna',
      blocks: [...words, ...each],
    },
    { key: 'antennas', title: 'Several antennas', blocks: several },
  ];
}
