import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { RowsAhead } from '../../formats/bytes/rows-ahead.ts';
import { readFields } from '../../formats/read.ts';
import { scratchFolder } from '../cli/run.ts';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const path = join(scratchFolder(), 'long.csv');
const PORTS = ['roof', 'tail', 'mirror'];
const SAMPLES = 100 * 360;
const NOTE = 'x'.repeat(400);

/** 95 MB. Late in it the ports take turns, some lines are comments or loose rows, and then the columns change. */
function longTable() {
  const row = (hz, port, at) => [hz, PORTS[port], NOTE, Math.floor(at / 360) + 1, at % 360, at, port, hz, 0.125];
  const names = 'frequency_hz,port,note,theta_deg,phi_deg,etheta_re,etheta_im,ephi_re,ephi_im'.split(',');
  const lines = ['# kind: far-field', names.join()];
  for (const port of PORTS.keys()) for (let at = 0; at < SAMPLES; at++) lines.push(row(1e8, port, at).join());
  for (let at = 0; at < SAMPLES; at++) {
    const late = at >= 30_000;
    if (at === 30_000) lines.push(names.toReversed().join());
    if (at % 5000 === 0) lines.push('# a pause');
    for (const port of PORTS.keys()) {
      const cells = late ? row(2e8, port, at).reverse() : row(2e8, port, at);
      lines.push(cells.join() + (at % 3001 === 0 ? ' # checked' : ''));
    }
  }
  return lines;
}

it('reads a long table right with a second thread, and names the line of a fault', async () => {
  vi.stubEnv('ROADFIELD_THREADS', '2');
  const asked = vi.spyOn(RowsAhead.prototype, 'rowsIn');
  const lines = longTable();
  writeFileSync(path, lines.join('\r\n'));
  const fields = await readFields(path);
  expect(asked.mock.results.filter(({ value }) => value?.rows.end > 1e5).length).toBeGreaterThan(20);
  expect(fields.length).toBe(6);
  for (const { frequencyHz, port, values } of fields) {
    const right = (part, at) => [at, PORTS.indexOf(port), frequencyHz, 0.125][part];
    expect([values.length, values.findIndex((value, i) => value !== right(i % 4, i >> 2))]).toEqual([4 * SAMPLES, -1]);
  }
  lines[180_000] = lines[180_000].replace('0.125', '1e200');
  writeFileSync(path, lines.join('\n'));
  await expect(readFields(path)).rejects.toThrow('line 180001: a value is beyond the limit');
});
