// The tables of figures in bands of elevation. Each figure stands with its interval, or is marked as not determined.
import type { FarField } from '../../core/fields/field.ts';
import { bandFigures, bandPower, coversBand, levelsReached } from '../../core/metrics/bands.ts';
import { averagedAzimuthCut, type ThetaWindow, validityWindow } from '../../core/metrics/enl.ts';
import { boundingPatterns, type Interval, intervalDb, WIDEST_INTERVAL_DB } from '../../core/metrics/intervals.ts';
import { trustedShare, widestBar } from '../../core/metrics/trust.ts';
import { amplitudeDb, formatFrequency } from '../../core/units.ts';
import type { FrequencyOutcome, GroundOutcome } from '../../results/outcome.ts';
import { type Cell, type ColumnOf, type Table, tableOf } from '../blocks.ts';
import { type Focus, patternOf, referenceOf, scanEndDeg, shownMethod } from '../focus.ts';
import { intervalCell, levelsOf, NOT_DETERMINED } from '../levels.ts';
import { whereName } from '../names.ts';
import { fixed } from '../text.ts';
import { regionOf, toleranceText } from '../trust.ts';

const BANDS: readonly ThetaWindow[] = [
  [80, 90],
  [70, 90],
  [60, 90],
  [30, 60],
  [0, 30],
];

/** Over a ground nothing radiates under the horizon, so a band ends there. */
const POWER_BANDS: readonly { readonly name: string; readonly band: ThetaWindow }[] = [
  { name: 'Horizon ±10°', band: [80, 100] },
  { name: 'Horizon to 30° up', band: [60, 90] },
  { name: 'Upper hemisphere', band: [0, 90] },
];

const FLAG = '†';

/** The main method's pattern in free space or over one ground. */
export interface Situation {
  readonly name: string;
  readonly ground?: GroundOutcome;
  readonly result: FarField;
  readonly reference?: FarField;
  /** The radiated power that levels are referred to, in V², and its interval. */
  readonly power: number;
  readonly power95?: Interval;
  /** The lowest and the highest pattern that the bars allow. */
  readonly bounds?: readonly [FarField, FarField];
  trusts(band: ThetaWindow): boolean;
}

export function situations(focus: Focus): Situation[] {
  const { outcome, at, levels } = focus;
  return [undefined, ...at.grounds].flatMap((ground) => {
    const method = shownMethod(focus, (each) => patternOf(each, ground));
    const result = method && patternOf(method, ground);
    if (!result || !levels.radiated) return [];
    const trusted = regionOf(outcome, method, result)?.trusted;
    const endDeg = scanEndDeg(outcome.setup, method.floor);
    const [from, to] = ground ? validityWindow(endDeg) : [0, endDeg];
    const trusts = (band: ThetaWindow): boolean =>
      trusted ? trustedShare(result, trusted, band) === 1 : !method.unsound && band[0] >= from && band[1] <= to;
    const { power, interval: power95 } = levels.radiated;
    const bounds = method.unsound ? undefined : boundingPatterns(result);
    const reference = referenceOf(at, ground);
    return [{ name: whereName(ground), ground, result, reference, power, power95, bounds, trusts }];
  });
}

interface Measure {
  readonly name: string;
  readonly unit: string;
  of(far: FarField, band: ThetaWindow, power: number): number;
  /** Default: that of a figure which rises with every level and falls with the radiated power. */
  intervalOf?(situation: Situation, band: ThetaWindow): Interval | undefined;
}

function risingInterval(of: Measure['of'], { bounds, power95 }: Situation, band: ThetaWindow): Interval | undefined {
  if (!bounds || !power95 || !(power95[0] > 0)) return undefined;
  return [of(bounds[0], band, power95[1]), of(bounds[1], band, power95[0])];
}

function rippleInterval({ bounds }: Situation, band: ThetaWindow): Interval | undefined {
  if (!bounds) return undefined;
  const [low, high] = bounds.map((far) => averagedAzimuthCut(far, band));
  const ratio = (top: ArrayLike<number>, bottom: ArrayLike<number>): number =>
    amplitudeDb(Math.max(...Array.from(top)) / Math.min(...Array.from(bottom)));
  return [Math.max(0, ratio(low, high)), ratio(high, low)];
}

const MEASURES: readonly Measure[] = [
  { name: 'Peak', unit: 'dBi', of: (...at) => bandFigures(...at).peakDbi },
  { name: 'Average', unit: 'dBi', of: (...at) => bandFigures(...at).averageDbi },
  { name: 'In 90 %', unit: 'dBi', of: (...at) => levelsReached(...at, [0.9])[0] },
  { name: 'Ripple', unit: 'dB', of: (...at) => bandFigures(...at).rippleDb, intervalOf: rippleInterval },
];

/** The result's figure, flagged where it is not trusted, then its interval, then the reference's figure. */
function columnsOf<Row extends { readonly situation: Situation }>(
  { name, unit, of, intervalOf }: Measure,
  bandOf: (row: Row) => ThetaWindow,
): ColumnOf<Row>[] {
  const covers = (row: Row, far?: FarField): far is FarField => !!far && coversBand(far.grid, bandOf(row));
  const figure = (row: Row, far: FarField | undefined, more: Partial<Cell>): Cell | undefined =>
    covers(row, far) ? { text: fixed(of(far, bandOf(row), row.situation.power)), ...more } : undefined;
  const interval = (row: Row): Cell | undefined => {
    if (!covers(row, row.situation.result)) return undefined;
    const ends = intervalOf ? intervalOf(row.situation, bandOf(row)) : risingInterval(of, row.situation, bandOf(row));
    return intervalCell(ends, ends && unit === '%' ? intervalDb(ends) : ends);
  };
  const mark = (row: Row): string | undefined => (row.situation.trusts(bandOf(row)) ? undefined : FLAG);
  const group = `${name}, ${unit}`;
  return [
    { group, label: 'Result', cell: (row) => figure(row, row.situation.result, { mark: mark(row) }) },
    { group, label: '95 %', cell: interval },
    { group, label: 'Ref.', cell: (row) => figure(row, row.situation.reference, { tone: 'muted' }) },
  ];
}

type BandRow = { readonly situation: Situation; readonly band: ThetaWindow };
const bandColumns = <Row extends BandRow>(): ColumnOf<Row>[] =>
  MEASURES.flatMap((measure) => columnsOf<Row>(measure, (row) => row.band));

/** Adds the notes that the table's cells call for. */
function annotated(focus: Focus, all: readonly Situation[], table: Table): Table {
  const cells = table.rows.flat().filter((cell) => typeof cell !== 'string');
  const barred = all.findLast(({ result }) => result.error95)?.result;
  const region = focus.main.unsound
    ? 'of which the slip in the warnings leaves none'
    : barred
      ? `where ${widestBar(barred)} is over ${toleranceText(focus.outcome)} from the peak`
      : 'which for a method without error bars is the scanned cap, and over a ground the validity region';
  const notes = [
    cells.some(({ mark }) => mark) && `${FLAG} Rests on directions outside the trusted region, ${region}.`,
    cells.some(({ text }) => text === NOT_DETERMINED) &&
      `Do not quote a figure that is not determined: it has no error bars, or they span over ${WIDEST_INTERVAL_DB} dB.`,
  ];
  return { ...table, notes: [...(table.notes ?? []), ...notes.filter((note) => note !== false)] };
}

export function bandTable(focus: Focus, all: readonly Situation[]): Table {
  const rows = all.flatMap((situation) =>
    BANDS.filter((band) => coversBand(situation.result.grid, band)).map((band, i) => ({ situation, band, i })),
  );
  return annotated(focus, all, {
    ...tableOf(rows, [
      { label: '', text: true, cell: (row) => ({ text: row.situation.name, tone: row.i ? 'muted' : 'strong' }) },
      { label: 'Elevation', cell: ({ band }) => `${90 - band[1]}–${90 - band[0]}°` },
      ...bandColumns<(typeof rows)[number]>(),
    ]),
    caption: `Directivity in bands of elevation above the horizon, at ${formatFrequency(focus.at.frequencyHz)}.`,
    notes: [
      "The average is that of power over the solid angle. “In 90 %” is the level reached in 90 % of the band. Ripple is the highest over the lowest level of the band's averaged azimuth cut.",
    ],
  });
}

export function powerTable(focus: Focus, all: readonly Situation[]): Table {
  const rows = all.map((situation) => ({ situation }));
  const columns = POWER_BANDS.flatMap(({ name, band }) =>
    columnsOf<(typeof rows)[number]>(
      { name, unit: '%', of: (far, within, power) => (100 * bandPower(far, within)) / power },
      ({ situation }) => (situation.ground ? [band[0], 90] : band),
    ),
  );
  return annotated(focus, all, {
    ...tableOf(rows, [
      { label: '', text: true, cell: (row) => ({ text: row.situation.name, tone: 'strong' }) },
      ...columns,
    ]),
    caption: 'Partial power, as a share of the power radiated in free space.',
    notes: all.some((each) => each.ground) ? ['Over a ground, only the part above the horizon counts.'] : [],
  });
}

/** The figures in the paper's window, at some of the frequencies whose patterns were kept. */
export function horizonTable(focus: Focus, frequencies: readonly FrequencyOutcome[]): Table[] {
  const { outcome } = focus;
  const rows = frequencies.flatMap((at) => {
    const main = at.methods.find((each) => each.method === focus.main.method && each.floor === focus.main.floor);
    const all = main ? situations({ outcome, at, main, levels: levelsOf(at, main) }) : [];
    return all.map((situation) => ({ situation, band: BANDS[1], at }));
  });
  const table = tableOf(rows, [
    { label: 'Port', text: true, cell: (row) => row.at.port },
    { label: 'Frequency', cell: (row) => formatFrequency(row.at.frequencyHz) },
    { label: '', text: true, cell: (row) => row.situation.name },
    ...bandColumns<(typeof rows)[number]>(),
  ]);
  const caption = 'Directivity for elevations of 0–20°. “In 90 %” is the level reached in 90 % of these directions.';
  const all = rows.map((row) => row.situation);
  return rows.length > 0 ? [annotated(focus, all, { ...table, caption })] : [];
}
