import { greatest, max, median, pairs, range } from 'd3-array';
import type { Bounded, FigureRequest } from '../../core/metrics/figures/figure.ts';
import { formatFrequency } from '../../core/units.ts';
import { domainOf, type FrameOptions, valueAxis } from '../plots/axes.ts';
import { chart } from '../plots/chart.ts';
import { MOST_TRACES, PENS, type Pen, type Plot, penAt, type Trace } from '../plots/traces.ts';
import { distinct } from '../text.ts';
import { unitOf } from './words.ts';

/** A line of a plot against frequency. */
export interface Curve {
  readonly label: string;
  readonly pen: Pen;
  readonly points: ReadonlyMap<number, Bounded>;
}

/** More intervals than this in one plot hide each other. */
export const MOST_BANDS = 4;
export const MOST_CURVES: number = MOST_TRACES + 1;
const MOST_MARKERS = 12;

export const penOf = (index: number): Pen =>
  index % MOST_CURVES < MOST_TRACES ? penAt(index % MOST_CURVES) : { ...PENS.reference, width: 2 };

export const chunks = <T>(all: readonly T[], most: number): T[][] =>
  range(0, all.length, most).map((from) => all.slice(from, from + most));

/** The line breaks, and its interval closes, where a sweep leaves out the space between two bands. */
function traceOf({ label, pen, points }: Curve, banded: boolean): Trace {
  const all = [...points];
  const usual = median(pairs(all, ([a], [b]) => b - a)) ?? 0;
  const rows = all.flatMap(([hz, { value, interval95 }], i) => {
    const own = [hz, value, ...interval95];
    const [nextHz, next] = all[i + 1] ?? [hz];
    if (!next || nextHz - hz <= Math.max(5 * usual, 0.1 * hz)) return [own];
    const hair = 0.02 * (nextHz - hz);
    return [own, [hz + hair, Number.NaN, value, value], [nextHz - hair, Number.NaN, next.value, next.value]];
  });
  const [x, y, low, high] = [0, 1, 2, 3].map((column) =>
    rows.map((row) => (column === 0 ? row[0] / 1e6 : row[column])),
  );
  return {
    label,
    pen,
    x,
    y,
    markers: all.length <= MOST_MARKERS,
    ...(banded && { band: { label: '95 % interval', low, high } }),
  };
}

/** The curves that come highest, and the highest of all at each frequency where they are too many to draw. */
export function highestCurves(curves: readonly Omit<Curve, 'pen'>[]): Curve[] {
  if (curves.length <= MOST_BANDS) return curves.map((curve, i) => ({ ...curve, pen: penOf(i) }));
  const frequencies = distinct(curves.flatMap(({ points }) => [...points.keys()])).sort((a, b) => a - b);
  const highest = frequencies.map((hz): [number, Bounded] => {
    const all = curves.flatMap(({ points }) => points.get(hz) ?? []);
    const end = (i: number): number => max(all, ({ interval95 }) => interval95[i]) ?? 0;
    return [hz, { value: greatest(all, ({ value }) => value)?.value ?? 0, interval95: [end(0), end(1)] }];
  });
  return [{ label: `The highest of ${curves.length} pairs`, pen: PENS.blue, points: new Map(highest) }];
}

export interface FrequencyPlotOptions extends Pick<FrameOptions, 'heading' | 'detail' | 'rules'> {
  readonly request: FigureRequest;
  /** Those whose values set the scale, so that neighbouring plots share one. Default: its own. */
  readonly scaleOf?: readonly Pick<Curve, 'points'>[];
}

/** A figure against frequency. The scale follows the values and the limits; a wide interval may leave the frame. */
export function frequencyPlot(curves: readonly Curve[], options: FrequencyPlotOptions): Plot {
  const { request, rules = [], scaleOf = curves, heading, detail } = options;
  const unit = unitOf(request);
  const spare = unit ? 1 : 0.1;
  const levels = scaleOf.flatMap(({ points }) =>
    [...points.values()].flatMap(({ value, interval95: [low, high] }) => [
      Math.max(low, value - spare),
      Math.min(high, value + spare),
    ]),
  );
  const [from, to] = domainOf(levels, 2 * spare, 40);
  const limits = rules.flatMap(({ y }) => [y - spare / 2, y + spare / 2]);
  const [low, high] = limits.length > 0 ? domainOf([from, to, ...limits], 0) : [from, to];
  const domain: [number, number] = unit ? [low, high] : [0, Math.min(1, high)];
  const axis = valueAxis(
    'Frequency (MHz)',
    scaleOf.flatMap(({ points }) => [...points.keys()].map((hz) => hz / 1e6)),
  );
  const x = { ...axis, name: (mhz: number) => formatFrequency(1e6 * mhz) };
  const traces = curves.map((curve) => traceOf(curve, curves.length <= MOST_BANDS));
  return chart({ heading, detail, rules, x, y: { title: unit || 'Correlation', domain }, unit, heightRem: 11 }, traces);
}
