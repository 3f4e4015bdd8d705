import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { embedFonts, FONTS_PLACE, withFonts } from '../../reports/fonts.ts';
import { filesUnder, ROOT } from '../../scripts/setup/project.mjs';

it('has every character that the product itself can put in a report', () => {
  const lacking = ['core', 'emulator', 'fullwave', 'results', 'reports', 'measurements', 'scenarios'].flatMap(
    (folder) =>
      filesUnder(join(ROOT, folder))
        .filter((file) => /\.(ts|js|hbs|css|yaml)$/.test(file))
        .flatMap((file) => {
          const code = readFileSync(join(ROOT, folder, file), 'utf8').replace(
            /\/\*.*?\*\/|(?:^|\s)(?:\/\/|# )[^\n]*/gs,
            '',
          );
          return embedFonts(code.replace(/[\0-\x7f]/g, '')).lacking.map((letter) => `${folder}/${file}: ${letter}`);
        }),
  );
  expect(lacking).toEqual([]);
});

it('embeds only what the page uses, and names what it lacks', () => {
  expect(withFonts(`${FONTS_PLACE} θ φ −`).html.length).toBeLessThan(120_000);
  expect(withFonts(`${FONTS_PLACE} ሰላም`).warnings).toEqual([
    { code: 'missing-glyphs', message: expect.stringContaining('ሰ ላ ም') },
  ]);
});

it('takes a script from the font that is made for it, not from one that only claims it', () => {
  const { css, lacking } = embedFonts('현대 سيارة รถยนต์');
  expect([/--sans:([^;]*)/.exec(css)[1].replaceAll('report-', ''), lacking]).toEqual([
    'arimo,noto-sans-arabic,noto-sans-thai,noto-sans-kr,sans-serif',
    [],
  ]);
});
