// The quick way through ordinary rows, against the language's own numbers.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { seededRandom } from '../../core/random.ts';
import { Printer } from '../../formats/bytes/printer.ts';
import { readFields } from '../../formats/read.ts';
import { scratchFolder } from '../cli/run.ts';

const path = join(scratchFolder(), 'rows.csv');
const NAMES = 'theta_deg,phi_deg,etheta_re,etheta_im,ephi_re,ephi_im';
const { uniform } = seededRandom(1);
const digits = (count) => Array.from({ length: count }, () => Math.floor(10 * uniform())).join('');

async function read(lines) {
  writeFileSync(path, `# kind: far-field\n${lines.join('\n')}\n`);
  return readFields(path);
}

it.each([
  ['.', ','],
  [',', ';'],
])('reads numbers of every length on either side of "%s"', async (mark, delimiter) => {
  const lengths = [...Array(20 * 36).keys()].slice(1).map((i) => [i % 20, Math.floor(i / 20)]);
  const rows = lengths.map(([whole, decimals]) =>
    [
      ['', ''],
      ['-', ''],
      ['+', 'e-7'],
      ['-', 'E+02'],
    ].map(([sign, power]) => `${sign}${digits(whole)}${decimals > 0 ? '.' : ''}${digits(decimals)}${power}`),
  );
  const lines = rows.map((cells, i) => [10, i / 4, ...cells].join(delimiter).replaceAll('.', mark));
  const [{ values }] = await read([NAMES.replaceAll(',', delimiter), ...lines]);
  const misses = rows.flat().filter((cell, i) => !(Math.abs(values[i] - Number(cell)) <= 5e-16 * Math.abs(cell)));
  expect(misses).toEqual([]);
});

it('prints the shortest text of any number of up to 14 digits', () => {
  for (let count = 1; count <= 14; count++) {
    for (let power = -4; power < 14; power++) {
      const value = Number(`-7.${digits(count - 1)}e${power}`);
      const out = new Printer();
      out.rows('lead', Float64Array.of(0), Float64Array.of(value, -value, 1e-5, 1.5e14), [], ',tail');
      expect(out.take().toString()).toBe(`lead,0,${value},${-value},1e-05,1.5e+14,tail\n`);
    }
  }
});

it('parts runs of rows wherever the frequency or the port changes, and counts their lines', async () => {
  const heads = [
    [1e8, 'a'],
    [1e8, 'ab'],
    [1e8, 'b'],
    [2e8, 'b'],
  ];
  const waiting = heads.map(([hz, port], i) =>
    [...Array(360).keys()].map((phi) => `${hz},${port},9,${phi},${i},${phi},0,1`),
  );
  const lines = [`frequency_hz,port,${NAMES}`];
  while (waiting.flat().length > 0) lines.push(...waiting[Math.floor(4 * uniform())].splice(0, 1 + 9 * uniform()));
  const fields = await read(lines);
  expect(fields.map(({ frequencyHz, port }) => [frequencyHz, port])).toEqual(heads);
  for (const [i, { values }] of fields.entries())
    expect([...values]).toEqual([...Array(360).keys()].flatMap((phi) => [i, phi, 0, 1]));
  const last = lines.at(-1).replace(/1$/, '1e200');
  await expect(read([...lines, last])).rejects.toThrow(`line ${lines.length + 2}: a value is beyond the limit`);
});
