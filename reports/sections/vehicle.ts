import { range } from 'd3-array';
import { type FarField, samplePower } from '../../core/fields/field.ts';
import { bandFigures, bandPower, coversBand, integrateBand, levelsReached } from '../../core/metrics/bands.ts';
import { type ThetaWindow, validityWindow } from '../../core/metrics/enl.ts';
import { trustedRegion } from '../../core/metrics/trust.ts';
import { formatFrequency, powerDb } from '../../core/units.ts';
import type { FrequencyOutcome, GroundOutcome } from '../../results/outcome.ts';
import {
  type Cell,
  type ColumnOf,
  type Figure,
  figure,
  paragraph,
  type Section,
  type Table,
  tableOf,
} from '../blocks.ts';
import { azimuthCut, traceOf } from '../cuts.ts';
import { type Focus, patternOf, referenceOf, scanEndDeg, shownMethod } from '../focus.ts';
import { levelsOf, levelTitle } from '../levels.ts';
import { floorPhrase, methodPhrase, whereName } from '../names.ts';
import { angleAxis, domainOf } from '../plots/axes.ts';
import { chart } from '../plots/chart.ts';
import { MOST_TRACES, penAt } from '../plots/traces.ts';
import { fixed, percent, signed, thetaRange } from '../text.ts';
import { levelChart } from './cuts.ts';
import { floorsOf } from './setup.ts';
import { toleranceText, trustedShare } from './trust.ts';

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
interface Situation {
  readonly name: string;
  readonly ground?: GroundOutcome;
  readonly result: FarField;
  readonly reference?: FarField;
  /** The radiated power that levels are referred to, in V². */
  readonly power: number;
  trusts(band: ThetaWindow): boolean;
}

function situations(focus: Focus): Situation[] {
  const { outcome, at, levels } = focus;
  return [undefined, ...at.grounds].flatMap((ground) => {
    const method = shownMethod(focus, (each) => patternOf(each, ground));
    const result = method && patternOf(method, ground);
    if (!result || !levels.radiated) return [];
    const bare = method.method === 'eqc+body' && shownMethod(focus, (each) => each.method === 'eqc');
    const banded = !result.error95 && bare ? patternOf(bare, ground) : result;
    const trusted = banded?.error95 && trustedRegion(banded, outcome.toleranceDb).trusted;
    const endDeg = scanEndDeg(outcome.setup, method.floor);
    const [from, to] = ground ? validityWindow(endDeg) : [0, endDeg];
    const trusts = (band: ThetaWindow): boolean =>
      trusted ? trustedShare(banded, trusted, band) === 1 : band[0] >= from && band[1] <= to;
    return [
      {
        name: whereName(ground),
        ground,
        result,
        reference: referenceOf(at, ground),
        power: levels.radiated.power,
        trusts,
      },
    ];
  });
}

/** The result's figure, flagged where it is not trusted, and beside it the reference's. */
function beside<Row extends { readonly situation: Situation }>(
  rows: readonly Row[],
  [name, unit]: readonly [string, string],
  bandOf: (row: Row) => ThetaWindow,
  figureOf: (far: FarField, band: ThetaWindow, power: number) => string,
): ColumnOf<Row>[] {
  const cell = (row: Row, far?: FarField): Cell | undefined => {
    const band = bandOf(row);
    if (!far || !coversBand(far.grid, band)) return undefined;
    const text = figureOf(far, band, row.situation.power);
    return far === row.situation.result
      ? { text, mark: row.situation.trusts(band) ? undefined : FLAG }
      : { text, tone: 'muted' };
  };
  const result = (row: Row): Cell | undefined => cell(row, row.situation.result);
  if (!rows.some((row) => row.situation.reference)) return [{ label: name, unit, cell: result }];
  const group = `${name}, ${unit}`;
  return [
    { group, label: 'Result', cell: result },
    { group, label: 'Ref.', cell: (row) => cell(row, row.situation.reference) },
  ];
}

function bandColumns<Row extends { readonly situation: Situation; readonly band: ThetaWindow }>(
  rows: readonly Row[],
): ColumnOf<Row>[] {
  const of = (row: Row): ThetaWindow => row.band;
  return [
    ...beside(rows, ['Peak', 'dBi'], of, (...at) => fixed(bandFigures(...at).peakDbi)),
    ...beside(rows, ['Average', 'dBi'], of, (...at) => fixed(bandFigures(...at).averageDbi)),
    ...beside(rows, ['In 90 %', 'dBi'], of, (...at) => fixed(levelsReached(...at, [0.9])[0])),
    ...beside(rows, ['Ripple', 'dB'], of, (...at) => fixed(bandFigures(...at).rippleDb)),
  ];
}

function withFlagNote(focus: Focus, table: Table): Table {
  if (!table.rows.flat().some((cell) => typeof cell !== 'string' && cell.mark)) return table;
  const region =
    shownMethod(focus, (each) => each.free?.error95)?.method === focus.main.method || focus.main.method === 'eqc+body'
      ? `where error95 is over ${toleranceText(focus.outcome)} from the peak`
      : 'which for a method without error bars is the scanned cap, and over a ground the validity region';
  return {
    ...table,
    notes: [...(table.notes ?? []), `${FLAG} Rests on directions outside the trusted region, ${region}.`],
  };
}

function bandTable(focus: Focus, all: readonly Situation[]): Table {
  const rows = all.flatMap((situation) =>
    BANDS.filter((band) => coversBand(situation.result.grid, band)).map((band, i) => ({
      situation,
      band,
      first: i === 0,
    })),
  );
  return withFlagNote(focus, {
    ...tableOf(rows, [
      { label: '', text: true, cell: (row) => ({ text: row.situation.name, tone: row.first ? 'strong' : 'muted' }) },
      { label: 'Elevation', cell: ({ band }) => `${90 - band[1]}–${90 - band[0]}°` },
      ...bandColumns(rows),
    ]),
    caption: `Directivity in bands of elevation above the horizon, at ${formatFrequency(focus.at.frequencyHz)}.`,
    notes: [
      "The average is that of power over the solid angle. “In 90 %” is the level reached in 90 % of the band. Ripple is the highest over the lowest level of the band's averaged azimuth cut.",
    ],
  });
}

function powerTable(focus: Focus, all: readonly Situation[]): Table {
  const rows = all.map((situation) => ({ situation }));
  const columns = POWER_BANDS.flatMap(({ name, band }) =>
    beside(
      rows,
      [name, '%'],
      ({ situation }) => (situation.ground ? [band[0], 90] : band),
      (far, within, power) => fixed((100 * bandPower(far, within)) / power),
    ),
  );
  return withFlagNote(focus, {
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
    return all.map((situation) => ({ situation, band: BANDS[1], frequencyHz: at.frequencyHz }));
  });
  const table = tableOf(rows, [
    { label: 'Frequency', cell: (row) => formatFrequency(row.frequencyHz) },
    { label: '', text: true, cell: (row) => row.situation.name },
    ...bandColumns(rows),
  ]);
  const caption = 'Directivity for elevations of 0–20°. “In 90 %” is the level reached in 90 % of these directions.';
  return rows.length > 0 ? [withFlagNote(focus, { ...table, caption })] : [];
}

/** The paper's Figure 4, and the distribution of the same directions. */
function groundsFigure(focus: Focus, all: readonly Situation[]): Figure[] {
  const { window } = focus.outcome;
  const shown = all.slice(0, MOST_TRACES).map((each, i) => ({ ...each, label: each.name, pen: penAt(i) }));
  const cuts = shown.flatMap((each) => traceOf(each.result, azimuthCut(window), focus.levels, each));
  const x = range(0, 96);
  const curves = shown
    .filter(({ result }) => window[1] > window[0] && coversBand(result.grid, window))
    .map(({ label, pen, result, power }) => ({
      label,
      pen,
      x,
      y: levelsReached(
        result,
        window,
        power,
        x.map((share) => share / 100),
      ),
    }));
  const distribution = {
    heading: 'Distribution',
    x: { title: 'Share of directions (%)', domain: [0, 100], name: (share: number) => `Reached in ${share} %` },
    y: {
      title: levelTitle(focus.levels),
      domain: domainOf(
        curves.flatMap((curve) => curve.y),
        6,
        35,
      ),
    },
    unit: focus.levels.unit,
    heightRem: 11,
  } as const;
  const doubt = shown.some((each) => !each.trusts(window)) ? ' Part of it lies outside the trusted region.' : '';
  return figure(
    'grounds',
    `${all.length > 1 ? 'What the ground does to' : 'The result in'} ${thetaRange(window)}: the averaged azimuth cut, and the level that is reached in each share of the solid angle.${doubt}`,
    [
      levelChart(focus, { heading: 'Azimuth cut', x: angleAxis('φ', 0, 360, 60), heightRem: 11 }, cuts),
      curves.length > 0 && chart(distribution, curves),
    ],
  );
}

/** Every level rests on the radiated power, and that on directions which no probe saw. */
function normalisation({ outcome, at, levels }: Focus): string {
  if (!levels.radiated || levels.radiated.pattern === at.referenceFree)
    return "That power is the reference's, for the result too.";
  const { pattern, power } = levels.radiated;
  const { grid, values, error95 } = pattern;
  if (!error95)
    return 'That power is integrated from the result, so every level also rests on directions that were not scanned.';
  const { trusted } = trustedRegion(pattern, outcome.toleranceDb);
  const share = (density: (sample: number) => number): number => integrateBand(grid, [0, 180], density) / power;
  const outside = share((sample) => (trusted[sample] ? 0 : samplePower(values, sample)));
  const [down, up] = [1, -1].map(
    (sign) =>
      -powerDb(share((sample) => Math.max(0, Math.sqrt(samplePower(values, sample)) + sign * error95[sample]) ** 2)),
  );
  const shift = up > 30 ? 'by any amount' : `by ${signed(down)} to ${signed(up)} dB at most`;
  return `That power is integrated from the result, and ${percent(outside)} of it lies outside the trusted region: within the error bars, it can shift all levels alike ${shift}.`;
}

export function vehicleSection(focus: Focus): Section {
  const all = situations(focus);
  const { frequencies } = focus.outcome;
  const floor = floorsOf(focus.outcome).length > 1 ? ` ${floorPhrase(focus.main.floor)}` : '';
  const text = `For gain, add the antenna's efficiency in dB. Levels are referred to the power that the vehicle radiates in free space, so they include what a ground reflects and absorbs. ${normalisation(focus)} The result is that of ${methodPhrase(focus.main.method)}${floor}.`;
  return {
    key: 'vehicle',
    title: 'Figures for the vehicle',
    blocks: all.length
      ? [
          paragraph(text, 'Levels are directivity, not gain.'),
          bandTable(focus, all),
          powerTable(focus, all),
          ...groundsFigure(focus, all),
          ...(frequencies.length > 1 ? horizonTable(focus, frequencies) : []),
        ].filter((block) => block.type !== 'table' || block.rows.length > 0)
      : [],
  };
}
