import { group } from 'd3-array';
import type { Warning } from '../../core/errors.ts';
import { figureTitle } from '../../core/metrics/figures/figure.ts';
import { decidingPoint, figureKey, worstDecision } from '../../results/conformity.ts';
import type { Check, FigureSheet } from '../../results/figures.ts';
import type { ReportSettings } from '../../results/outcome.ts';
import { VERSION } from '../../results/provenance.ts';
import { distinct } from '../text.ts';
import { isOfOnePort, portsOf, type Series, seriesOf } from './series.ts';
import {
  calibrationText,
  DECISION_RULE,
  definitionsText,
  fullTitle,
  intervalsText,
  portsText,
  spansText,
  tallyText,
  unitOf,
} from './words.ts';
import { Book, type SheetColumn, type Value } from './worksheet.ts';

/** A sheet has 16,384 columns, and a series takes at most seven. */
const MOST_SERIES = 2000;
const MOST_WARNINGS = 200;

const megahertz = (hz: number): number => Number((hz / 1e6).toPrecision(12));

/** Where bands overlap, the strictest bound and the worst decision. */
function limitColumns(name: string, checks: readonly Check[], format: string): SheetColumn<number>[] {
  const points = group(
    checks.flatMap(({ points: own, min, max }) => own.map((point) => ({ ...point, min, max }))),
    (point) => point.frequencyHz,
  );
  const bound = (key: 'min' | 'max', strictest: (...all: number[]) => number): SheetColumn<number>[] => {
    const cell = (hz: number): Value => {
      const all = points.get(hz)?.flatMap((point) => point[key] ?? []) ?? [];
      return all.length > 0 ? strictest(...all) : undefined;
    };
    return checks.some((check) => check[key] !== undefined) ? [{ heading: `${name}: ${key} limit`, format, cell }] : [];
  };
  const decision = (hz: number): Value =>
    points.has(hz) ? { decision: worstDecision(points.get(hz) ?? []) } : undefined;
  return [...bound('min', Math.max), ...bound('max', Math.min), { heading: `${name}: decision`, cell: decision }];
}

function seriesColumns(series: Series, checks: readonly Check[] | undefined): SheetColumn<number>[] {
  const { request, ports, points } = series;
  const unit = unitOf(request);
  const name = isOfOnePort(series) ? fullTitle(request) : `${fullTitle(request)}, ${portsText(ports)}`;
  const format = unit ? '0.00' : '0.000';
  const percent = (hz: number): Value => (points.has(hz) ? 100 * 10 ** ((points.get(hz)?.value ?? 0) / 10) : undefined);
  return [
    { heading: unit ? `${name} (${unit})` : name, format, cell: (hz) => points.get(hz)?.value },
    ...['low', 'high'].map((end, i) => ({
      heading: `${name}: ${end}`,
      format,
      minor: true,
      cell: (hz: number) => points.get(hz)?.interval95[i],
    })),
    ...(checks ? limitColumns(name, checks, format) : []),
    ...(request.figure === 'efficiency' ? [{ heading: `${name} (%)`, format: '0.0', cell: percent }] : []),
  ];
}

function addChecks(book: Book, { conformity }: FigureSheet): void {
  if (!conformity) return;
  const rows = conformity.checks.map((check) => ({ ...check, point: decidingPoint(check) }));
  const spans = new Map(conformity.bands.map(({ name, spansHz }) => [name, spansText(spansHz)]));
  book.addTable('Specification', rows, [
    { heading: 'Band', width: 18, cell: ({ band }) => band },
    { heading: 'Span', width: 18, cell: ({ band }) => spans.get(band) },
    { heading: 'Figure', width: 40, cell: ({ request }) => figureTitle(request) },
    { heading: 'Ground', cell: ({ request }) => request.ground ?? 'free space' },
    { heading: 'Ports', width: 18, cell: ({ ports }) => portsText(ports) || undefined },
    { heading: 'Decision', width: 14, cell: ({ decision }) => ({ decision }) },
    { heading: 'Unit', width: 8, cell: ({ request }) => unitOf(request) || undefined },
    { heading: 'Min', width: 8, cell: ({ min }) => min },
    { heading: 'Max', width: 8, cell: ({ max }) => max },
    { heading: 'Worst value', width: 9, cell: ({ point }) => point?.value },
    { heading: 'Low', width: 9, minor: true, cell: ({ point }) => point?.interval95[0] },
    { heading: 'High', width: 9, minor: true, cell: ({ point }) => point?.interval95[1] },
    { heading: 'Margin', width: 9, cell: ({ point }) => point?.margin },
    { heading: 'At (MHz)', width: 10, format: 'General', cell: ({ point }) => point && megahertz(point.frequencyHz) },
    { heading: 'Frequencies', format: '0', cell: ({ points }) => points.length },
    { heading: 'Remark', width: 50, cell: ({ cause }) => cause },
  ]);
}

function addSummary(book: Book, sheet: FigureSheet, report: ReportSettings, warnings: readonly Warning[]): void {
  const { conformity } = sheet;
  const messages = distinct(warnings.map(({ message }) => message));
  const more = messages.length - MOST_WARNINGS;
  const facts: (readonly [string, Value])[] = [
    ['Title', report.title],
    ['Report', report.id],
    ['Laboratory', report.laboratory],
    ['Customer', report.customer],
    ['Item', report.item],
    ['Date of test', report.testDate],
    ['Specification', conformity?.specification],
    ['Decision', conformity && { decision: conformity.decision }],
    ['Limits', conformity && tallyText(conformity)],
    ['Decision rule', conformity && DECISION_RULE],
    ['Calibration', calibrationText(sheet)],
    [
      'Intervals',
      `${intervalsText(sheet)} "Low" and "high" are their ends. A level of −300 stands for no power at all.`,
    ],
    ['Definitions', definitionsText(sheet)],
    ['Deviations', report.deviations],
    ['Made by', `roadfield ${VERSION}`],
    ...messages.slice(0, MOST_WARNINGS).map((message) => ['Warning', message] as const),
    ['Warning', more > 0 ? `${more} more are left out.` : undefined],
  ];
  book.addFacts(
    'Summary',
    facts.filter(([, given]) => given),
  );
}

/** An .xlsx file: a summary, the decisions, a sheet for each port with a row a frequency, and one for ports together. */
export async function renderWorkbook(
  sheet: FigureSheet,
  report: ReportSettings = {},
  warnings: readonly Warning[] = [],
): Promise<Uint8Array> {
  const book = new Book();
  addSummary(book, sheet, report, warnings);
  addChecks(book, sheet);
  const all = seriesOf(sheet);
  const checks = group(sheet.conformity?.checks ?? [], ({ request, ports }) => figureKey(request, ports));
  const addSeries = (name: string, own: readonly Series[], first: readonly SheetColumn<number>[] = []): void => {
    for (let from = 0; from < own.length; from += MOST_SERIES) {
      const some = own.slice(from, from + MOST_SERIES);
      const rows = sheet.frequencies
        .map(({ frequencyHz }) => frequencyHz)
        .filter((hz) => some.some(({ points }) => points.has(hz)));
      const columns = some.flatMap((series) =>
        seriesColumns(series, checks.get(figureKey(series.request, series.ports))),
      );
      book.addTable(name, rows, [
        { heading: 'Frequency (MHz)', format: 'General', cell: megahertz },
        ...first,
        ...columns,
      ]);
    }
  };
  for (const port of portsOf(sheet)) {
    // A sheet's name may have lost some of the port's.
    const named = port ? [{ heading: 'Port', cell: () => port }] : [];
    addSeries(
      port ? `Port ${port}` : 'Figures',
      all.filter((series) => isOfOnePort(series) && series.ports[0] === port),
      named,
    );
  }
  addSeries(
    'Ports together',
    all.filter((series) => !isOfOnePort(series)),
  );
  return book.close();
}
