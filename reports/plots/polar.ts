import { range } from 'd3-array';
import { DEG } from '../../core/constants.ts';
import { type Markup, markup } from '../markup.ts';
import { short } from '../text.ts';
import { headingOf } from './axes.ts';
import { drawTraces, hoverData, type Plot, type Point, type Trace } from './traces.ts';

export interface PolarOptions {
  readonly heading: string;
  readonly detail?: string;
  /** `azimuth`: φ from the nose, seen from above. `elevation`: θ either side of the zenith. */
  readonly cut: 'azimuth' | 'elevation';
  /** The level of the rim. */
  readonly top: number;
  readonly unit: string;
  /** Shades every θ beyond this. */
  readonly shadeFromDeg?: number;
}

const RADIUS = 100;
const HALF = 130;
const SPAN_DB = 30;
/** Traces are drawn this much larger and scaled back, so that whole numbers are fine enough. */
const FINE = 8;

/** The point at `angleDeg` clockwise from the top. */
export function around(radius: number, angleDeg: number): Point {
  return [radius * Math.sin(angleDeg * DEG), -radius * Math.cos(angleDeg * DEG)];
}

/** An arc about the origin, clockwise, as path data that starts with `start`. */
export function arc(radius: number, fromDeg: number, toDeg: number, start = 'M'): Markup {
  const [first, middle, last] = [fromDeg, (fromDeg + toDeg) / 2, toDeg].map((angle) => around(radius, angle));
  const to = ([x, y]: Point): Markup => markup`A${radius} ${radius} 0 0 1 ${x} ${y}`;
  return markup`${start}${first[0]} ${first[1]}${to(middle)}${to(last)}`;
}

export function wedge(radius: number, fromDeg: number, toDeg: number): Markup {
  return markup`M0 0${arc(radius, fromDeg, toDeg, 'L')}z`;
}

export function polar(options: PolarOptions, traces: readonly Trace[]): Plot {
  const { cut, top, unit, shadeFromDeg } = options;
  const [sense, startDeg, symbol] = cut === 'azimuth' ? ([-1, 0, 'φ'] as const) : ([1, -180, 'θ'] as const);
  const spokes = range(startDeg + 30, startDeg + 361, 30).map((angle) => {
    const [[x, y], [textX, textY]] = [RADIUS, RADIUS + 12].map((radius) => around(radius, sense * angle));
    return markup`<path class="grid" d="M0 0L${x} ${y}"/><text x="${1.035 * textX}" y="${textY}" dy=".35em" text-anchor="middle">${short(angle % 360)}°</text>`;
  });
  const drops = range(0, SPAN_DB, 10);
  const radiusOf = (level: number): number => RADIUS * Math.max(0, Math.min(1, 1 + (level - top) / SPAN_DB));
  const rings = drops.map((drop) => markup`<circle class="${drop ? 'grid' : 'edge'}" r="${radiusOf(top - drop)}"/>`);
  const levels = drops.map(
    (drop) => markup`<text class="tagline" x="2" y="${radiusOf(top - drop) - 3}">${short(top - drop)}</text>`,
  );
  const shade =
    shadeFromDeg !== undefined &&
    shadeFromDeg < 180 &&
    markup`<path class="truncated" d="${wedge(RADIUS, shadeFromDeg, 360 - shadeFromDeg)}"/>`;
  const lines = drawTraces(traces, (angle, level) => around(FINE * radiusOf(level), sense * angle));
  const values = hoverData(traces, {
    share: (angle) => (angle - startDeg) / 360,
    name: (angle) => `${symbol} ${short(angle, 5)}°`,
    unit,
    polar: { y: 0.5, sense, start: startDeg / 360 },
  });
  const drawing = markup`<div class="plot">${headingOf(options)}<svg class="drawing" viewBox="${-HALF} ${-HALF} ${2 * HALF} ${2 * HALF}" role="img" aria-label="${options.heading}" data-values="${values}">
${shade}${spokes}${rings}<g transform="scale(${1 / FINE})">${lines}</g>${levels}</svg></div>`;
  return { drawing, traces };
}
