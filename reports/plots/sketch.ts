import { range } from 'd3-array';
import type { ThetaWindow } from '../../core/metrics/enl.ts';
import type { Setup } from '../../results/outcome.ts';
import { type Markup, markup } from '../markup.ts';
import { short } from '../text.ts';
import { headingOf } from './axes.ts';
import { arc, around, wedge } from './polar.ts';
import type { Plot, Point } from './traces.ts';

const RADIUS = 100;
/** More dots than this would hide the vehicle. */
const MOST_SOURCES = 200;

function sketch(heading: string, content: Markup): Plot {
  const drawing = markup`<div class="plot">${headingOf({ heading })}<svg class="drawing" viewBox="-126 -116 252 232" role="img" aria-label="${heading}">${content}</svg></div>`;
  return { drawing, traces: [] };
}

function label([x, y]: Point, text: string, anchor = 'middle'): Markup {
  return markup`<text class="tagline" x="${x}" y="${y}" dy=".35em" text-anchor="${anchor}">${text}</text>`;
}

/** The vehicle's box and sources, with x to the right and the coordinate `up` (1 for y, 2 for z) upwards. */
function vehicle({ vehicleBox: box, sourcePositions }: Setup, up: 1 | 2, perMetre: number): Markup {
  const [x, y] = [box[0] * perMetre, -box[2 * up + 1] * perMetre];
  const [width, height] = [(box[1] - box[0]) * perMetre, (box[2 * up + 1] - box[2 * up]) * perMetre];
  const dots = sourcePositions
    .slice(0, MOST_SOURCES)
    .map((at) => markup`<circle class="source" cx="${at[0] * perMetre}" cy="${-at[up] * perMetre}" r="2.6"/>`);
  return markup`<rect class="body" x="${x}" y="${y}" width="${width}" height="${height}" rx="2"/>${dots}<path class="axis" d="M-4 0h8M0-4v8"/>`;
}

/** The arch, the vehicle and the height of its wheels, to scale. */
export function sideView(setup: Setup, scanEndDeg: number): Plot {
  const perMetre = RADIUS / setup.radiusM;
  const probes = range(-12, 13).map((i) => {
    const [x, y] = around(RADIUS, (i * scanEndDeg) / 12);
    return markup`<circle class="probe" cx="${x}" cy="${y}" r="2.2"/>`;
  });
  const gap =
    scanEndDeg < 180 &&
    markup`<path class="truncated" d="${wedge(RADIUS, scanEndDeg, 360 - scanEndDeg)}"/>${scanEndDeg < 145 && label([0, 72], 'not scanned')}`;
  const { wheelsZ } = setup;
  const y = Math.min(RADIUS, -(wheelsZ ?? 0) * perMetre);
  const floor =
    wheelsZ !== undefined &&
    markup`<path class="ground" d="M-122 ${y}h244"/>${label([0, y + 12], `wheels, z = ${short(wheelsZ, 3)} m`)}`;
  const [endX, endY] = around(RADIUS + 6, scanEndDeg);
  return sketch(
    'From the side',
    markup`${gap}<path class="arch" d="${arc(RADIUS, -scanEndDeg, scanEndDeg)}"/>${probes}${vehicle(setup, 2, perMetre)}${floor}
${label([0, -RADIUS + 17], `R = ${short(setup.radiusM)} m`)}${label([endX, Math.min(110, endY + 12)], `${short(scanEndDeg)}°`)}`,
  );
}

/** The vehicle from above, with the sense of φ. */
export function topView(setup: Setup): Plot {
  const [x0, x1, y0, y1] = setup.vehicleBox;
  const perMetre = 80 / Math.max(-x0, x1, -y0, y1, setup.radiusM / 8);
  return sketch(
    'From above',
    markup`<path class="grid" d="M-100 0H118M0 100V-100"/>${vehicle(setup, 1, perMetre)}<path class="axis" d="M88 0h30m-6-4l6 4-6 4M0-86v-16m-4 6l4-6 4 6"/>
${label([105, -13], 'nose')}${label([105, 13], 'φ 0°')}${label([8, -98], 'φ 90°', 'start')}
${label([0, 104], `${short(x1 - x0, 3)} × ${short(y1 - y0, 3)} m`)}`,
  );
}

/** The directions over a ground whose mirror images were scanned, and those that the error bars vouch for. */
export function validityView(valid: ThetaWindow, trusted?: ThetaWindow): Plot {
  const sides = (draw: (from: number, to: number) => Markup, [from, to]: ThetaWindow): Markup =>
    markup`${draw(from, to)}${draw(-to, -from)}`;
  const wedges = (window: ThetaWindow): Markup => sides((from, to) => wedge(RADIUS, from, to), window);
  const [from] = valid;
  const rim = trusted && markup`<path class="trusted" d="${sides((a, b) => arc(RADIUS - 3, a, b), trusted)}"/>`;
  const angles = [from, 90]
    .filter((angle, i) => i === 1 || angle < 83)
    .map((angle) => label(around(RADIUS + 13, angle), `${short(angle)}°`));
  return sketch(
    'Validity region',
    markup`<path class="truncated" d="${wedge(RADIUS, 90, 270)}"/><path class="valid strong" d="${wedges(valid)}"/>
<path class="mirror" d="${wedges([90, 180 - from])}"/><circle class="edge" r="${RADIUS}"/>${rim}<path class="ground" d="M-100 0h200"/>${angles}
${from <= 75 && [label([-68, -11], 'valid'), label([-68, 12], 'image')]}${from >= 40 && label([0, -58], 'image not scanned')}${label([0, 62], 'under the ground')}`,
  );
}
