import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { COMMAND, LIBRARY } from '../../bench/measurement.ts';
import { readNearFields } from '../../formats/read.ts';
import { Spool } from '../../formats/spool.ts';
import { writeFields } from '../../formats/write.ts';
import { listScans } from '../../measurements/stream/scans.ts';
import { transformFile } from '../../measurements/transform-file.ts';
import { CAR, vehicle, WHEELS_Z } from '../core/truncation/support.ts';

const folder = fs.mkdtempSync(join(tmpdir(), 'roadfield-stream-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));
const at = (name) => join(folder, name);
const text = (name) => fs.readFileSync(at(name), 'utf8');

const ROAD = { vehicleBox: CAR, ground: 'asphalt', wheelsZ: WHEELS_Z };
const FLAGS = [`--vehicle-box=${CAR}`, '--ground=asphalt', `--wheels-z=${WHEELS_Z}`];
const words = (name, out, ...flags) => [COMMAND, 'transform', at(name), '--out', at(out), ...FLAGS, ...flags];
const run = (...given) => spawnSync(process.execPath, words(...given), { encoding: 'utf8' });

const scans = [70, 75, 80, 85, 90, 95].flatMap((mhz) =>
  ['roof', 'tail'].map((port, seed) => ({
    ...vehicle({ frequencyHz: mhz * 1e6, step: 10, seed, impairments: { noise: -60 } }).near,
    port,
  })),
);
const silenced = (wanted) =>
  scans.map((scan, i) => (i === wanted ? { ...scan, values: scan.values.map(() => 0) } : scan));

beforeAll(async () => {
  await writeFields(at('near.csv'), scans);
  await writeFields(at('one-bad.csv'), silenced(5));
  await transformFile(at('near.csv'), { ...ROAD, out: at('whole.csv') });
});

describe('a file of many frequencies', () => {
  it('gives the same bytes from the command on two threads as from the library in memory', () => {
    const { status, stderr } = run('near.csv', 'two.csv', '--threads', '2');
    expect(status, stderr).toBe(0);
    expect(stderr).toMatch(/\d\/6 frequencies, about \d+ s left/);
    expect(text('two.csv')).toBe(text('whole.csv'));
    expect(fs.existsSync(at('two.csv.unfinished'))).toBe(false);
  });

  it('names a bad scan, writes the rest, and exits with 2', () => {
    const { status, stdout, stderr } = run('one-bad.csv', 'rest.csv', '--json', '--threads', '1');
    expect(status).toBe(2);
    expect(stderr).toMatch(/one-bad.csv: at 80 MHz, port tail: the near field is zero everywhere/);
    const { results, failures } = JSON.parse(stdout);
    expect([results.length, failures]).toMatchObject([11, [{ frequencyHz: 80e6, port: 'tail', badInput: true }]]);
    const rows = (name) => text(name).match(/^\d.*$/gm);
    expect(rows('rest.csv')).toEqual(rows('whole.csv').filter((row) => !/^80000000,.*tail$/.test(row)));
  });

  it('is refused whole by the library, unless that is to stream', async () => {
    await expect(transformFile(at('one-bad.csv'), { ...ROAD, out: at('none.csv') })).rejects.toThrow(/at 80 MHz/);
    expect(fs.existsSync(at('none.csv'))).toBe(false);
  });

  it('passes no limit in a band in which a scan failed', async () => {
    const band = (name, span) =>
      `  - { name: ${name}, frequency: [${span}], limits: [{ figure: correlation, max: 1 }] }`;
    fs.writeFileSync(at('spec.yaml'), `bands:\n${band('low', '60 MHz, 76 MHz')}\n${band('high', '77 MHz, 99 MHz')}\n`);
    const { figures } = await transformFile(at('one-bad.csv'), { ...ROAD, spec: at('spec.yaml'), stream: true });
    expect(figures.conformity.checks.map(({ decision }) => decision)).toEqual(['pass', 'undecided']);
  });

  it('resumes after a kill, but for what has changed or is damaged', async () => {
    const options = JSON.stringify({ ...ROAD, out: at('killed.csv'), stream: true });
    const script = `const { transformFile } = await import(${LIBRARY});
      const onAdvance = ({ done }) => done === 3 && process.kill(process.pid, 'SIGKILL');
      await transformFile(${JSON.stringify(at('near.csv'))}, { ...${options}, onAdvance });`;
    vi.stubEnv('ROADFIELD_THREADS', '1');
    spawnSync(process.execPath, ['--input-type=module', '-e', script]);
    expect(fs.existsSync(at('killed.csv'))).toBe(false);
    const kept = join(at('killed.csv.unfinished'), 'frequencies');
    const done = fs.readdirSync(kept).filter((name) => name.endsWith('.bin'));
    fs.truncateSync(join(kept, done[0]), 1000);
    fs.cpSync(at('killed.csv.unfinished'), at('soil.csv.unfinished'), { recursive: true });
    const reusedFor = async (out, ground) => {
      const seen = [];
      const onAdvance = (progress) => seen.push(progress);
      await transformFile(at('near.csv'), { ...ROAD, ground, out: at(out), stream: true, onAdvance });
      return seen.at(-1).reused;
    };
    expect(await reusedFor('killed.csv', 'asphalt')).toBe(2);
    expect(text('killed.csv')).toBe(text('whole.csv'));
    expect(await reusedFor('soil.csv', 'soil')).toBe(0);
  });

  it('is read alike through a spool, with its rows in any order', async () => {
    const [head, rows] = [text('near.csv').match(/^[#a-z].*$/gm), text('near.csv').match(/^\d.*$/gm)];
    const mixed = rows.map((_, i) => rows[(i * 7919) % rows.length]);
    fs.writeFileSync(at('mixed.csv'), `${[...head, ...mixed].join('\n')}\n`);
    const spool = new Spool(0);
    const listed = await listScans([at('mixed.csv')], {}, spool);
    spool.seal();
    const read = [];
    for (const scan of [...listed, listed[0]]) read.push(await scan.read());
    spool.close();
    const plain = await readNearFields(at('near.csv'));
    expect(read).toEqual([...plain, plain[0]]);
  });
});
