// A report carries its own fonts, so that it is the same page on every machine. Each comes in slices of Unicode, and
// only the slices that the page uses are embedded.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import type { Warning } from '../core/errors.ts';
import { coverageOf } from './font-coverage.ts';

const require = createRequire(import.meta.url);

const TEXT = '@fontsource/arimo';
const LISTINGS = '@fontsource/cousine';
const [SIMPLIFIED, TRADITIONAL, JAPANESE, KOREAN, ...OTHER_SCRIPTS] = [
  'sc',
  'tc',
  'jp',
  'kr',
  'arabic',
  'thai',
  'devanagari',
].map((script) => `@fontsource-variable/noto-sans-${script}`);
export const FONT_PACKAGES: readonly string[] = [
  TEXT,
  LISTINGS,
  SIMPLIFIED,
  TRADITIONAL,
  JAPANESE,
  KOREAN,
  ...OTHER_SCRIPTS,
];

/** As base64 this is half of a report's three megabytes. */
const MOST_BYTES = 1_100_000;

/** The rules for a page's fonts, which set `--sans` and `--mono`, and the characters that they lack. */
export interface EmbeddedFonts {
  readonly css: string;
  readonly lacking: readonly string[];
}

function slicesOf(font: string): [name: string, claims: (code: number) => boolean][] {
  const slices: Record<string, string> = require(`${font}/unicode.json`);
  // The Noto fonts list Latin and symbols that they hold only in part.
  const own = Object.entries(slices).filter(
    ([name]) => !font.includes('noto') || name.startsWith('[') || font.endsWith(name),
  );
  return own.reverse().map(([name, list]) => {
    const spans = list.split(',').map((span) =>
      span
        .slice(2)
        .split('-')
        .map((digits) => Number.parseInt(digits, 16)),
    );
    return [name.replace(/[[\]]/g, ''), (code) => spans.some(([from, to = from]) => code >= from && code <= to)];
  });
}

/** Han characters are drawn differently in each language, and kana or hangul beside them show which it is. */
function fallbacksFor(text: string): string[] {
  const first = /[\u3041-\u30fa]/.test(text) ? JAPANESE : /[\uac00-\ud7a3]/.test(text) ? KOREAN : SIMPLIFIED;
  return [...new Set([...OTHER_SCRIPTS, first, SIMPLIFIED, TRADITIONAL, JAPANESE, KOREAN])];
}

export function embedFonts(text: string, { listings = true } = {}): EmbeddedFonts {
  const codes = [...new Set([' ', ...(text.match(/[^\0-\x7f]/gu) ?? [])])].map((letter) => letter.codePointAt(0) ?? 0);
  const rules: string[] = [];
  let bytes = 0;
  /** Embeds the slices that hold any of `wanted`, and gives the rest. */
  const embed = (font: string, weights: readonly string[], wanted: readonly number[]): number[] => {
    let left = [...wanted];
    for (const [slice, claims] of left.length > 0 ? slicesOf(font) : []) {
      if (!left.some(claims) || bytes > MOST_BYTES) continue;
      const files = weights.map((weight) =>
        readFileSync(require.resolve(`${font}/files/${basename(font)}-${slice}-${weight}-normal.woff2`)),
      );
      const held = left.filter(claims).filter(coverageOf(files[0]));
      if (held.length === 0) continue;
      left = left.filter((code) => !held.includes(code));
      const range = [...(claims(65) ? ['U+0-7F'] : []), ...held.map((code) => `U+${code.toString(16)}`)];
      for (const [i, file] of files.entries()) {
        const weight = weights[i];
        bytes += file.length;
        rules.push(
          `@font-face{font-family:report-${basename(font)};font-weight:${weight === 'wght' ? '100 900' : weight};unicode-range:${range};src:url(data:font/woff2;base64,${file.toString('base64')})}`,
        );
      }
    }
    return left;
  };
  if (listings) embed(LISTINGS, ['400'], codes);
  let left = embed(TEXT, ['400', '700'], codes).filter(
    (code) => !/\p{Default_Ignorable_Code_Point}/u.test(String.fromCodePoint(code)),
  );
  const stack = [`report-${basename(TEXT)}`];
  for (const font of fallbacksFor(text)) {
    const before = left.length;
    left = embed(font, ['wght'], left);
    if (left.length < before) stack.push(`report-${basename(font)}`);
  }
  rules.push(`:root{--sans:${stack},sans-serif;--mono:report-${basename(LISTINGS)},${stack},monospace}`);
  return { css: rules.join('\n'), lacking: left.map((code) => String.fromCodePoint(code)) };
}

/** Where the page's style sheet takes its fonts. No text of the user's can hold it, since that is escaped. */
export const FONTS_PLACE = '/* <fonts> */';

/** The page with its fonts, and a warning if it has text that they cannot show. */
export function withFonts(html: string): { html: string; warnings: Warning[] } {
  if (!html.includes(FONTS_PLACE)) return { html, warnings: [] };
  const { css, lacking } = embedFonts(html);
  const message = `the report's own fonts lack ${lacking.slice(0, 12).join(' ')}${lacking.length > 12 ? ' and more' : ''}, so those show only where the machine has a font for them`;
  return {
    html: html.replace(FONTS_PLACE, () => css),
    warnings: lacking.length > 0 ? [{ code: 'missing-glyphs', message }] : [],
  };
}
