import { type Markup, markup } from '../markup.ts';
import { clipped, distinct, oneLine } from '../text.ts';

export interface Pen {
  readonly colour: string;
  /** In pixels. */
  readonly width: number;
  readonly dash?: string;
  /** The outline of a marker about the origin. */
  readonly marker: string;
}

const CIRCLE = 'M-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0';
const SQUARE = 'M-2.7-2.7h5.4v5.4h-5.4z';

/** Okabe and Ito's colours. Each pen also has its own dash and marker, so that it can be told in grey. */
export const PENS = {
  reference: { colour: '#a9b1bb', width: 4, marker: SQUARE },
  blue: { colour: '#005f99', width: 1.4, marker: CIRCLE },
  orange: { colour: '#dd9200', width: 1.4, dash: '6 3', marker: SQUARE },
  green: { colour: '#009e73', width: 1.4, dash: '7 2 1.5 2', marker: 'M0-3.8l3.6 6.4h-7.2z' },
  red: { colour: '#d55e00', width: 1.6, dash: '12 3', marker: 'M0-4l4 4-4 4-4-4z' },
  purple: { colour: '#b85c90', width: 1.6, dash: '14 3 4 3', marker: 'M0 3.8l3.6-6.4h-7.2z' },
  black: { colour: '#1b2430', width: 1.2, dash: '1.5 2.5', marker: 'M-1-4h2v3h3v2h-3v3h-2v-3h-3v-2h3z' },
  sky: { colour: '#56b4e9', width: 2.2, dash: '9 2 1.5 2 1.5 2', marker: 'M-4-1.5h8v3h-8z' },
} as const satisfies Record<string, Pen>;

const CYCLE: readonly Pen[] = [PENS.blue, PENS.orange, PENS.green, PENS.red, PENS.purple, PENS.black, PENS.sky];

/** More traces than this cannot be told apart. */
export const MOST_TRACES: number = CYCLE.length;

export function penAt(index: number): Pen {
  return CYCLE[index % CYCLE.length];
}

export interface Trace {
  /** Traces of one figure that share a label share an entry of the legend. */
  readonly label: string;
  readonly pen: Pen;
  readonly x: readonly number[];
  /** NaN leaves a gap. */
  readonly y: readonly number[];
  readonly band?: { readonly label: string; readonly low: readonly number[]; readonly high: readonly number[] };
  readonly markers?: boolean;
}

export type Point = readonly [number, number];

/** A plot, and what its figure needs for the legend. */
export interface Plot {
  readonly drawing: Markup;
  readonly traces: readonly Trace[];
}

/** A label as a name that is safe in a selector. */
const keyOf = (label: string): string => Buffer.from(label).toString('base64url');

/** Whole-numbered relative steps, which keep the file small. */
export function pathThrough(points: readonly Point[]): string {
  let last: Point | undefined;
  let path = '';
  for (const point of points) {
    const [x, y] = point.map(Math.round);
    const drawn = Number.isFinite(x + y);
    if (drawn) path += last ? ` ${x - last[0]} ${y - last[1]}` : `M${x} ${y}l0 0`;
    last = drawn ? [x, y] : undefined;
  }
  return path.replaceAll(' -', '-');
}

function stroke({ colour, width, dash }: Pen): Markup {
  return markup`fill="none" stroke="${colour}" stroke-width="${width}"${dash && markup` stroke-dasharray="${dash}"`}`;
}

const BAND_OPACITY = 0.16;

/** Bands first, so that no line is hidden. `place` maps a value to the drawing's coordinates. */
export function drawTraces(traces: readonly Trace[], place: (x: number, y: number) => Point): Markup {
  const along = (trace: Trace, y: readonly number[]): Point[] => trace.x.map((x, i) => place(x, y[i]));
  const bands = traces.map((trace) => {
    if (!trace.band) return undefined;
    const outline = [...along(trace, trace.band.high), ...along(trace, trace.band.low).reverse()];
    const path = pathThrough(outline.filter(([x, y]) => Number.isFinite(x + y)));
    return markup`<path data-trace="${keyOf(trace.band.label)}" fill="${trace.pen.colour}" opacity="${BAND_OPACITY}" d="${path}"/>`;
  });
  const lines = traces.map(
    (trace) =>
      markup`<path class="trace" data-trace="${keyOf(trace.label)}" ${stroke(trace.pen)} d="${pathThrough(along(trace, trace.y))}"/>`,
  );
  return markup`${bands}${lines}`;
}

/** `place` gives per cent of the frame. */
export function drawMarkers(trace: Trace, place: (x: number, y: number) => Point): Markup {
  const points = trace.x.map((x, i) => place(x, trace.y[i])).filter(([, y]) => y >= 0 && y <= 100);
  const markers = points.map(
    ([x, y]) => markup`<svg x="${x}%" y="${y}%" overflow="visible"><path d="${trace.pen.marker}"/></svg>`,
  );
  return markup`<g data-trace="${keyOf(trace.label)}" fill="${trace.pen.colour}">${markers}</g>`;
}

/** How the values under the pointer are found and worded. */
export interface Readout {
  /** From 0 to 1 along the axis. */
  share(x: number): number;
  name(x: number): string;
  readonly unit: string;
  /** For a polar plot: the centre's height as a share of the drawing's, and the turn at which the axis starts. */
  readonly polar?: { readonly y: number; readonly sense: 1 | -1; readonly start: number };
}

/** The `data-values` that the page's script shows on hover. */
export function hoverData(traces: readonly Trace[], { share, name, unit, polar }: Readout): string {
  const xs = distinct(traces.flatMap((trace) => trace.x)).sort((a, b) => a - b);
  const series = (label: string, key: string, x: readonly number[], y: readonly number[]): object => {
    const at = new Map(x.map((value, i) => [value, Math.round(10 * y[i]) / 10]));
    return { key: keyOf(key), label: oneLine(label), y: xs.map((value) => at.get(value) ?? null) };
  };
  return JSON.stringify({
    at: xs.map((x) => Math.round(1e4 * share(x))),
    x: xs.map((x) => oneLine(name(x))).join('\n'),
    unit,
    polar,
    traces: traces.flatMap(({ label, x, y, band }) => [
      series(label, label, x, y),
      ...(band
        ? [
            series(`${band.label}, upper`, band.label, x, band.high),
            series(`${band.label}, lower`, band.label, x, band.low),
          ]
        : []),
    ]),
  });
}

export function legendOf(traces: readonly Trace[]): Markup | undefined {
  const samples = new Map<string, Markup>();
  for (const { label, pen, markers } of traces) {
    const marker = markers && markup`<path transform="translate(14 5)" fill="${pen.colour}" d="${pen.marker}"/>`;
    if (!samples.has(label)) samples.set(label, markup`<path d="M0 5h28" ${stroke(pen)}/>${marker}`);
  }
  for (const { band, pen } of traces) {
    if (band) samples.set(band.label, markup`<path d="M0 0h28v10H0z" fill="${pen.colour}" opacity="${BAND_OPACITY}"/>`);
  }
  const entries = [...samples].map(
    ([label, sample]) =>
      markup`<li><span data-switch="${keyOf(label)}"><svg aria-hidden="true">${sample}</svg><bdi>${clipped(label, 90)}</bdi></span></li>`,
  );
  return entries.length > 0 ? markup`<ul class="legend">${entries}</ul>` : undefined;
}
