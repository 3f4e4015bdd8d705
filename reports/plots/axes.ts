import { extent, nice, range, ticks } from 'd3-array';
import { type Markup, markup } from '../markup.ts';
import { clipped, short } from '../text.ts';

export interface Axis {
  /** With its unit. */
  readonly title: string;
  /** From the left or the foot. */
  readonly domain: readonly [number, number];
  readonly log?: boolean;
  readonly ticks?: readonly number[];
  /** Words a tick. */
  format?(value: number): string;
  /** Words a value under the pointer. */
  name?(value: number): string;
}

/** Where a value lies, from 0 to 1. */
export function shareOf({ domain: [from, to], log }: Axis, value: number): number {
  return log ? Math.log(value / from) / Math.log(to / from) : (value - from) / (to - from);
}

/** Round limits about the finite values, at least `least` apart, and reaching at most `most` under the top one. */
export function domainOf(values: Iterable<number>, least: number, most = Infinity): [number, number] {
  const [lowest = 0, high = 0] = extent([...values].filter(Number.isFinite));
  const low = Math.max(lowest, high - most);
  const spare = Math.max(0.02 * (high - low), (least - (high - low)) / 2);
  return nice(low - spare, high + spare, 12);
}

export function angleAxis(symbol: 'θ' | 'φ', from: number, to: number, stepDeg: number): Axis {
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  return {
    title: `${symbol} (°)`,
    domain: [from, to],
    ticks: range(Math.ceil(low / stepDeg) * stepDeg, high + 1e-9, stepDeg),
    name: (value) => `${symbol} ${short(value, 5)}°`,
  };
}

function powerOfTen(value: number): string {
  const exponent = String(Math.round(Math.log10(value)));
  return `1e${exponent.replace('-', '−')}`;
}

/** An axis about some values: logarithmic where they are positive and span a factor of eight or more. */
export function valueAxis(title: string, values: readonly number[]): Axis {
  const [low = 0, high = 0] = extent(values);
  if (low > 0 && high >= 8 * low) {
    const decades = range(Math.floor(Math.log10(low)), Math.log10(high) + 1e-9);
    const multiples = high / low > 300 ? [1] : [1, 2, 5];
    const marks = decades.flatMap((decade) => multiples.map((multiple) => multiple * 10 ** decade));
    const domain = [low / 1.1, high * 1.1] as const;
    const format = high > 1e4 * low ? powerOfTen : undefined;
    return { title, domain, log: true, format, ticks: marks.filter((mark) => mark >= domain[0] && mark <= domain[1]) };
  }
  const spare = 0.04 * (high - low) || Math.abs(0.1 * high) || 1;
  return { title, domain: [low - spare, high + spare] };
}

/** A stretch of the x axis, shaded. */
export interface Zone {
  readonly from: number;
  readonly to: number;
  readonly label: string;
  readonly tone: 'truncated' | 'valid';
}

export interface FrameOptions {
  readonly heading?: string;
  /** Follows the heading in lighter type. */
  readonly detail?: string;
  readonly x: Axis;
  readonly y: Axis;
  /** Default 12. */
  readonly heightRem?: number;
  readonly zones?: readonly Zone[];
  /** Dashed lines across the frame. */
  readonly rules?: readonly { readonly y: number; readonly label?: string }[];
}

export function headingOf({ heading, detail }: Pick<FrameOptions, 'heading' | 'detail'>): Markup | undefined {
  if (!heading) return undefined;
  return markup`<p class="heading"><bdi>${clipped(heading, 70)}</bdi> <span><bdi>${clipped(detail ?? '', 70)}</bdi></span></p>`;
}

/** The label stands above the frame, clear of the traces, and to the right of any heading. */
function drawZone(x: Axis, { from, to, label, tone }: Zone, headed: boolean): Markup | undefined {
  const [left, right] = [from, to].map((value) => 100 * Math.max(0, Math.min(1, shareOf(x, value))));
  if (right <= left) return undefined;
  const text =
    right - left > 14 &&
    markup`<text x="${headed ? right : (left + right) / 2}%" y="-.4em" text-anchor="${headed ? 'end' : 'middle'}">${label}</text>`;
  return markup`<rect class="${tone}" x="${left}%" width="${right - left}%" height="100%"/>${text}`;
}

function drawTicks({ x, y, heightRem = 12 }: FrameOptions): Markup {
  const text = (axis: Axis, value: number): string => axis.format?.(value) ?? short(value, 6);
  const across = x.ticks ?? ticks(...x.domain, 6);
  const columns = across.map((value, i) => {
    const at = 100 * shareOf(x, value);
    const minor = across.length > 8 && i % 2 === 1 && markup` class="minor"`;
    return markup`<line class="grid" x1="${at}%" x2="${at}%" y2="100%"/><text${minor} x="${at}%" y="100%" dy="1.25em" text-anchor="middle">${text(x, value)}</text>`;
  });
  const rows = (y.ticks ?? ticks(...y.domain, heightRem / 2.2)).map((value) => {
    const at = 100 - 100 * shareOf(y, value);
    return markup`<line class="grid" y1="${at}%" y2="${at}%" x2="100%"/><text x="-4" y="${at}%" dy=".35em" text-anchor="end">${text(y, value)}</text>`;
  });
  return markup`${columns}${rows}`;
}

/** Axes about `content`. Lengths are in per cent, so the frame takes any width while its text keeps its size. */
export function frame(options: FrameOptions, content: Markup, values: string, below?: Markup): Markup {
  const { x, y, heightRem = 12, zones = [], rules = [] } = options;
  const lines = rules.map((rule) => {
    const at = 100 - 100 * shareOf(y, rule.y);
    if (!(at > 0 && at < 100)) return undefined;
    const label = rule.label && markup`<text class="tagline" x="0" dx="5" y="${at}%" dy="-.4em">${rule.label}</text>`;
    return markup`<line class="${rule.label ? 'rule' : 'rule light'}" y1="${at}%" y2="${at}%" x2="100%"/>${label}`;
  });
  const name = `${options.heading ? `${options.heading}: ` : ''}${y.title} against ${x.title}`;
  return markup`<div class="plot">${headingOf(options)}<svg class="frame${zones.length > 0 && ' zoned'}" style="height:${heightRem}rem" role="img" aria-label="${name}" data-values="${values}">
${zones.map((zone) => drawZone(x, zone, !!options.heading))}${drawTicks(options)}${content}${lines}<rect class="edge" width="100%" height="100%"/>
<text x="50%" y="100%" dy="2.6em" text-anchor="middle">${clipped(x.title, 30)}</text>
<svg y="50%" overflow="visible"><text transform="rotate(-90)" y="-2.9em" text-anchor="middle">${y.title}</text></svg>
</svg>${below}</div>`;
}
