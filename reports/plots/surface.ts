import { DEG } from '../../core/constants.ts';
import { markup } from '../markup.ts';
import { headingOf } from './axes.ts';
import { Canvas, shaded, type Vertex } from './canvas.ts';
import type { LevelMap } from './map.ts';
import { type ColourScale, colourBar, colourOf } from './raster.ts';
import type { Plot } from './traces.ts';

const [WIDTH, HEIGHT, RADIUS] = [560, 460, 225];
/** The eye is above the vehicle's front left corner. */
const [EYE_PHI, EYE_ELEVATION] = [40 * DEG, 24 * DEG];

function project(radius: number, thetaDeg: number, phiDeg: number): Vertex {
  const [out, up] = [radius * Math.sin(thetaDeg * DEG), radius * Math.cos(thetaDeg * DEG)];
  const [right, near] = [out * Math.sin(phiDeg * DEG - EYE_PHI), out * Math.cos(phiDeg * DEG - EYE_PHI)];
  const [sine, cosine] = [Math.sin(EYE_ELEVATION), Math.cos(EYE_ELEVATION)];
  return [WIDTH / 2 + right, HEIGHT / 2 - up * cosine + near * sine, near * cosine + up * sine];
}

function render({ grid, level }: LevelMap, scale: ColourScale): Canvas {
  const canvas = new Canvas(WIDTH, HEIGHT);
  const fill = (a: Vertex, b: Vertex, c: Vertex, colour: number): void =>
    canvas.fill(a, b, c, () => shaded(colour, a, b, c));
  const columns = grid.phiDeg.length;
  let above: Vertex[] | undefined;
  for (const [row, theta] of grid.thetaDeg.entries()) {
    const levels = grid.phiDeg.map((_, column) => level(row * columns + column));
    const ring = levels.map((value, column) => {
      const share = Math.max(0, Math.min(1, (value - scale.low) / (scale.high - scale.low)));
      return project(RADIUS * share, theta, grid.phiDeg[column]);
    });
    for (let column = 0; above && column < columns; column++) {
      const next = (column + 1) % columns;
      const colour = colourOf(scale, Math.max(levels[column], level((row - 1) * columns + column)));
      fill(above[column], above[next], ring[column], colour);
      fill(above[next], ring[next], ring[column], colour);
    }
    above = ring;
  }
  return canvas;
}

/** The pattern as a solid whose radius and colour are its level. The grid must go all round. */
export function surface(titles: { heading: string; detail?: string }, levels: LevelMap, scale: ColourScale): Plot {
  const canvas = render(levels, scale);
  const directions = [
    ['x, nose', 90, 0, 1.3],
    ['y', 90, 90, 1.3],
    ['z', 0, 0, 1.06],
  ] as const;
  const axes = directions.map(([name, theta, phi, length]) => {
    let start = length * RADIUS;
    while (start > 0 && !canvas.hides(project(start, theta, phi))) start--;
    const [from, to] = [project(start, theta, phi), project(length * RADIUS, theta, phi)];
    return markup`<path class="axis" d="M${from[0]} ${from[1]}L${to[0]} ${to[1]}"/><text x="${to[0]}" y="${to[1]}" dx="${phi || !theta ? 8 : -6}" dy=".7em" text-anchor="${phi || !theta ? 'start' : 'end'}">${name}</text>`;
  });
  const drawing = markup`<div class="plot">${headingOf(titles)}<svg class="drawing solid" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${titles.heading}, in three dimensions"><image width="${WIDTH}" height="${HEIGHT}" href="${canvas.address()}"/>${axes}</svg>${colourBar(scale)}</div>`;
  return { drawing, traces: [] };
}
