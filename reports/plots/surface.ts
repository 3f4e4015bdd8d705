import { DEG } from '../../core/constants.ts';
import { markup } from '../markup.ts';
import { headingOf } from './axes.ts';
import type { LevelMap } from './map.ts';
import { type ColourScale, colourBar, colourOf, pngAddress, WHITE } from './raster.ts';
import type { Plot } from './traces.ts';

/** Across and down the picture in pixels, and towards the eye. */
type Vertex = readonly [number, number, number];

const [WIDTH, HEIGHT, RADIUS] = [560, 460, 225];
/** The eye is above the vehicle's front left corner. */
const [EYE_PHI, EYE_ELEVATION] = [40 * DEG, 24 * DEG];

function project(radius: number, thetaDeg: number, phiDeg: number): Vertex {
  const [out, up] = [radius * Math.sin(thetaDeg * DEG), radius * Math.cos(thetaDeg * DEG)];
  const [right, near] = [out * Math.sin(phiDeg * DEG - EYE_PHI), out * Math.cos(phiDeg * DEG - EYE_PHI)];
  const [sine, cosine] = [Math.sin(EYE_ELEVATION), Math.cos(EYE_ELEVATION)];
  return [WIDTH / 2 + right, HEIGHT / 2 - up * cosine + near * sine, near * cosine + up * sine];
}

/** Darkens a face by how far it turns from the eye, in few steps, so that the picture packs well. */
function shaded(colour: number, facing: number): number {
  const light = 0.55 + (0.45 * Math.round(10 * facing)) / 10;
  return (((colour >> 16) * light) << 16) | ((((colour >> 8) & 255) * light) << 8) | ((colour & 255) * light);
}

function fillTriangle(pixels: Int32Array, depths: Float32Array, a: Vertex, b: Vertex, c: Vertex, colour: number): void {
  const ux = b[0] - a[0];
  const uy = b[1] - a[1];
  const uz = b[2] - a[2];
  const vx = c[0] - a[0];
  const vy = c[1] - a[1];
  const vz = c[2] - a[2];
  const area = ux * vy - uy * vx;
  if (!area) return;
  const paint = shaded(
    colour,
    Math.abs(area) / Math.sqrt((uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + area ** 2),
  );
  const right = Math.max(a[0], b[0], c[0]);
  const foot = Math.max(a[1], b[1], c[1]);
  for (let y = Math.ceil(Math.min(a[1], b[1], c[1])); y <= foot; y++) {
    for (let x = Math.ceil(Math.min(a[0], b[0], c[0])); x <= right; x++) {
      const u = ((x - a[0]) * vy - (y - a[1]) * vx) / area;
      const v = (ux * (y - a[1]) - uy * (x - a[0])) / area;
      const depth = a[2] + u * uz + v * vz;
      if (u < -1e-9 || v < -1e-9 || u + v > 1 + 1e-9 || depth <= depths[y * WIDTH + x]) continue;
      depths[y * WIDTH + x] = depth;
      pixels[y * WIDTH + x] = paint;
    }
  }
}

function render({ grid, level }: LevelMap, scale: ColourScale): { pixels: Int32Array; depths: Float32Array } {
  const pixels = new Int32Array(WIDTH * HEIGHT).fill(WHITE);
  const depths = new Float32Array(WIDTH * HEIGHT).fill(-Infinity);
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
      fillTriangle(pixels, depths, above[column], above[next], ring[column], colour);
      fillTriangle(pixels, depths, above[next], ring[next], ring[column], colour);
    }
    above = ring;
  }
  return { pixels, depths };
}

/** The pattern as a solid whose radius and colour are its level. The grid must go all round. */
export function surface(titles: { heading: string; detail?: string }, levels: LevelMap, scale: ColourScale): Plot {
  const { pixels, depths } = render(levels, scale);
  const directions = [
    ['x, nose', 90, 0, 1.3],
    ['y', 90, 90, 1.3],
    ['z', 0, 0, 1.06],
  ] as const;
  const axes = directions.map(([name, theta, phi, length]) => {
    const hidden = ([x, y, depth]: Vertex): boolean => depths[Math.round(y) * WIDTH + Math.round(x)] > depth;
    let start = length * RADIUS;
    while (start > 0 && !hidden(project(start, theta, phi))) start--;
    const [from, to] = [project(start, theta, phi), project(length * RADIUS, theta, phi)];
    return markup`<path class="axis" d="M${from[0]} ${from[1]}L${to[0]} ${to[1]}"/><text x="${to[0]}" y="${to[1]}" dx="${phi || !theta ? 8 : -6}" dy=".7em" text-anchor="${phi || !theta ? 'start' : 'end'}">${name}</text>`;
  });
  const drawing = markup`<div class="plot">${headingOf(titles)}<svg class="drawing solid" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${titles.heading}, in three dimensions"><image width="${WIDTH}" height="${HEIGHT}" href="${pngAddress(pixels, WIDTH)}"/>${axes}</svg>${colourBar(scale)}</div>`;
  return { drawing, traces: [] };
}
