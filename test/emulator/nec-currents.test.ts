import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { polar } from '../../core/complex.ts';
import { DEG } from '../../core/constants.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { exactFarField } from '../../emulator/far-field.ts';
import { readNecCurrents } from '../../formats/nec-currents.ts';
import { readText } from '../../formats/text.ts';
import { loadSources } from '../../scenarios/load/sources.ts';
import { worstDb } from './support.ts';

const file = fileURLToPath(new URL('wires.out.gz', import.meta.url));
const text = readText(file);
const folder = mkdtempSync(join(tmpdir(), 'roadfield-currents-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** The pattern that nec2c printed for one of its frequencies. */
function printedPattern(block) {
  const rows = text
    .split('RADIATION PATTERNS')
    [block + 1].split('\n')
    .slice(5, 17)
    .map((line) => line.trim().split(/\s+/).map(Number));
  const values = rows
    .sort((a, b) => a[0] - b[0] || a[1] - b[1])
    .flatMap((row) => [polar(row.at(-4), row.at(-3) * DEG), polar(row.at(-2), row.at(-1) * DEG)])
    .flatMap(({ re, im }) => [re, im]);
  return { values: Float64Array.from(values) };
}

test.each([
  [0, 250e6],
  [1, 300e6],
])("the currents of block %i, turned, radiate nec2c's own pattern", async (block, frequencyHz) => {
  const sources = await loadSources(
    [{ type: 'nec-currents', file, position: [0, 0, 0], rotation: [0, 0, 15] }],
    frequencyHz,
  );
  const grid = { thetaDeg: [0, 30, 60, 90], phiDeg: [35, 155, 275] };
  const ours = exactFarField({ sources, frequencyHz, grid, ground: resolveGround('pec', frequencyHz), wheelsZ: 0 });
  expect(worstDb(printedPattern(block), ours)).toBeLessThan(-60);
});

test.each([
  ['a deck', () => 'CE\nGW 1 1 0 0 0 0 0 1 0.01\nEN\n', /for a deck, run/],
  [
    'a cut file',
    () => text.slice(0, text.indexOf('\n', text.indexOf('CURRENTS AND LOCATION') + 500)),
    /ends within the table/,
  ],
  ['a NaN', () => text.replace(/(CURRENTS AND LOCATION.*?)\d\.\d{4}E-03/s, '$1NAN'), /line \d+/],
  ['two solutions', () => text + text, /2 tables of currents at 250 MHz/],
  ['another frequency', () => text.replace('2.5001E+02 MHz', '2.6000E+02 MHz'), /only at 260 MHz, 300\.0\d* MHz/],
])('%s is refused with the file and the cause', async (_, content, cause) => {
  const path = join(folder, 'bad.out');
  writeFileSync(path, content());
  await expect(readNecCurrents(path, 250e6)).rejects.toThrow(cause);
  await expect(readNecCurrents(path, 250e6)).rejects.toThrow(path);
});
