import { bisectCenter, range } from 'd3-array';
import type { Grid } from '../../core/fields/grid.ts';
import { markup } from '../markup.ts';
import { angleAxis, frame } from './axes.ts';
import { type ColourScale, colourBar, colourOf, pngAddress } from './raster.ts';
import type { Plot } from './traces.ts';

/** A level in each direction of a grid; NaN where there is none. */
export interface LevelMap {
  readonly grid: Grid;
  level(sample: number): number;
}

/** Even steps over an axis, of a degree or more, and the sample nearest to each. */
function evenSteps(axisDeg: readonly number[]): { first: number; spacing: number; nearest: number[] } {
  const [first, span] = [axisDeg[0], axisDeg[axisDeg.length - 1] - axisDeg[0]];
  const own = span / (axisDeg.length - 1) || 1;
  const spacing = own * Math.ceil(0.999 / own);
  const nearest = range(Math.floor(span / spacing + 1e-6) + 1).map((i) => bisectCenter(axisDeg, first + i * spacing));
  return { first, spacing, nearest };
}

export interface MapOptions {
  readonly heading: string;
  readonly detail?: string;
  readonly scale: ColourScale;
  /** Where θ ends. */
  readonly footDeg: 90 | 180;
  /** Draws a dashed line at this θ. */
  readonly markDeg?: number;
}

/** φ across and θ down. */
export function map({ scale, footDeg, markDeg, ...titles }: MapOptions, { grid, level }: LevelMap): Plot {
  const [rows, columns] = [evenSteps(grid.thetaDeg), evenSteps(grid.phiDeg)];
  const pixels = new Int32Array(rows.nearest.length * columns.nearest.length);
  let at = 0;
  for (const row of rows.nearest) {
    for (const column of columns.nearest) pixels[at++] = colourOf(scale, level(row * grid.phiDeg.length + column));
  }
  const image = markup`<svg viewBox="0 0 360 ${footDeg}" preserveAspectRatio="none"><image class="raster" preserveAspectRatio="none" x="${columns.first - columns.spacing / 2}" y="${rows.first - rows.spacing / 2}" width="${columns.spacing * columns.nearest.length}" height="${rows.spacing * rows.nearest.length}" href="${pngAddress(pixels, columns.nearest.length)}"/></svg>`;
  const { low, high, unit } = scale;
  const values = { theta: [rows.first, rows.spacing], phi: [columns.first, columns.spacing], low, high, unit };
  const axes = {
    ...titles,
    x: angleAxis('φ', 0, 360, 90),
    y: angleAxis('θ', footDeg, 0, footDeg === 90 ? 30 : 45),
    heightRem: footDeg === 90 ? 7 : 9,
    rules: markDeg === undefined ? [] : [{ y: markDeg }],
  };
  return { drawing: frame(axes, image, JSON.stringify(values), colourBar(scale)), traces: [] };
}
