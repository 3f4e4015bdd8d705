import { range } from 'd3-array';
import { interpolateMagma, interpolateViridis } from 'd3-scale-chromatic';
import { PNG } from 'pngjs';
import { type Markup, markup } from '../markup.ts';
import { short } from '../text.ts';

/** Colours as 0xRRGGBB for levels from `low` to `high`. Lightness rises with the level, so grey keeps the order. */
export interface ColourScale {
  readonly low: number;
  readonly high: number;
  readonly unit: string;
  readonly colours: readonly number[];
}

/** One colour for each half decibel. */
export function colourScale(kind: 'level' | 'error', low: number, high: number, unit: string): ColourScale {
  const interpolate = kind === 'level' ? interpolateViridis : interpolateMagma;
  const steps = 2 * (high - low);
  const colours = range(steps + 1).map((step) => Number.parseInt(interpolate(step / steps).slice(1), 16));
  return { low, high, unit, colours };
}

export const WHITE = 0xffffff;

/** White where there is no value. */
export function colourOf({ low, high, colours }: ColourScale, level: number): number {
  if (Number.isNaN(level)) return WHITE;
  return colours[Math.round((colours.length - 1) * Math.max(0, Math.min(1, (level - low) / (high - low))))];
}

/** Rows of 0xRRGGBB pixels as a `data:` address. */
export function pngAddress(pixels: ArrayLike<number>, width: number): string {
  const data = Buffer.alloc(3 * pixels.length);
  for (let i = 0; i < pixels.length; i++) {
    data[3 * i] = pixels[i] >> 16;
    data[3 * i + 1] = pixels[i] >> 8;
    data[3 * i + 2] = pixels[i];
  }
  const image = Object.assign(new PNG(), { width, height: pixels.length / width, data });
  // With few colours, unfiltered rows pack best.
  const bytes = PNG.sync.write(image, {
    inputColorType: 2,
    inputHasAlpha: false,
    colorType: 2,
    filterType: 0,
    deflateStrategy: 0,
    deflateLevel: 5,
  });
  return `data:image/png;base64,${bytes.toString('base64')}`;
}

export function colourBar({ low, high, unit, colours }: ColourScale): Markup {
  return markup`<p class="scale">${short(low)}<img src="${pngAddress(colours, colours.length)}" alt="to">${short(high)} ${unit}</p>`;
}
