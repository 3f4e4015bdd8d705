// On a Linux machine with no font at all, as many containers are, Chromium draws no text, not even in a page's own
// fonts. So it is always given one, beside whatever the machine has.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { markup } from './markup.ts';

/** Chromium takes only TrueType from the system, and WOFF 1 is that with each table deflated. */
function trueTypeOf(woff: Buffer): Buffer {
  const count = woff.readUInt16BE(12);
  const directory = Buffer.alloc(12 + 16 * count);
  const levels = Math.floor(Math.log2(count));
  woff.copy(directory, 0, 4, 8);
  for (const [i, value] of [count, 16 << levels, levels, 16 * count - (16 << levels)].entries()) {
    directory.writeUInt16BE(value, 4 + 2 * i);
  }
  let end = directory.length;
  const tables = Array.from({ length: count }, (_, table) => {
    const [tag, start, packed, length, checksum] = [0, 4, 8, 12, 16].map((at) =>
      woff.readUInt32BE(44 + 20 * table + at),
    );
    for (const [i, value] of [tag, checksum, end, length].entries())
      directory.writeUInt32BE(value, 12 + 16 * table + 4 * i);
    const stored = woff.subarray(start, start + packed);
    const padded = Buffer.concat([packed < length ? inflateSync(stored) : stored], 4 * Math.ceil(length / 4));
    end += padded.length;
    return padded;
  });
  return Buffer.concat([directory, ...tables]);
}

/** Puts the font and its configuration in `folder`, and gives the variables that make a browser use them. */
export function lastResortFont(folder: string): NodeJS.ProcessEnv {
  if (process.platform === 'win32' || process.platform === 'darwin') return {};
  const [fonts, configuration] = [join(folder, 'fonts'), join(folder, 'fonts.conf')];
  const woff = createRequire(import.meta.url).resolve('@fontsource/arimo/files/arimo-latin-400-normal.woff');
  mkdirSync(fonts);
  writeFileSync(join(fonts, 'arimo.ttf'), trueTypeOf(readFileSync(woff)));
  const machine = process.env.FONTCONFIG_FILE || join(process.env.FONTCONFIG_PATH || '/etc/fonts', 'fonts.conf');
  const own = markup`<cachedir>${join(folder, 'font-cache')}</cachedir><dir>${fonts}</dir>`;
  writeFileSync(
    configuration,
    markup`<fontconfig>${own}<include ignore_missing="yes">${machine}</include></fontconfig>`.toHTML(),
  );
  return { FONTCONFIG_FILE: configuration };
}
