import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, afterEach, describe, expect, it, vi } from 'vitest';
import { COMMAND, sameFiles } from '../../bench/measurement.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { dropIdlePlans } from '../../core/plan-cache.ts';
import { modeFields } from '../../core/truncation/checks/probes/mode-fields.ts';
import { survey } from '../../core/truncation/checks/survey.ts';
import { outlineOf } from '../../core/truncation/outline.ts';
import { reconstruct } from '../../core/truncation/reconstruct.ts';
import { prepareScan } from '../../core/truncation/scan.ts';
import { listEntries } from '../../formats/store.ts';
import { writeFields } from '../../formats/write.ts';
import { runningHelpers } from '../../measurements/plans/helpers.ts';
import '../../measurements/plans/supplier.ts';
import { CAR, vehicle, WHEELS_Z } from '../core/truncation/support.ts';

const scratch = fs.mkdtempSync(join(tmpdir(), 'roadfield-plans-'));
afterAll(() => fs.rmSync(scratch, { recursive: true }));
afterEach(() => vi.unstubAllEnvs());

const metal = resolveGround('pec', 150e6);
const CASES = [
  ['a box', { frequencyHz: 350e6 }, { hull: 'box' }],
  ['a cylinder', { frequencyHz: 700e6 }, { hull: 'cylinder' }],
  ['a floor', { frequencyHz: 150e6, step: 5, thetaMax: 90, floor: metal }, { floor: metal }],
];

describe.each(CASES)('the plan of %s', (name, range, options) => {
  const { near } = vehicle({ ...range, impairments: { noise: -60 } });
  const bitsWith = (threads, cache) => {
    vi.stubEnv('ROADFIELD_THREADS', String(threads));
    vi.stubEnv('ROADFIELD_CACHE', cache);
    dropIdlePlans();
    dropIdlePlans();
    const { values, error95 } = reconstruct(near, {
      ...options,
      vehicleBox: CAR,
      wheelsZ: WHEELS_Z,
      diagnose: false,
    }).pattern();
    return Buffer.concat([Buffer.from(values.buffer), Buffer.from(error95.buffer)]);
  };

  it('gives the same bits on any threads, and stored, damaged or not stored', () => {
    const store = { folder: join(scratch, name) };
    const alone = bitsWith(1, 'off');
    expect(bitsWith(3, store.folder).equals(alone)).toBe(true);
    expect(runningHelpers()).toBeGreaterThan(0);
    const files = listEntries(store).map(({ path }) => path);
    expect(files.length).toBeGreaterThan(1);
    const inodes = () => files.map((path) => fs.statSync(path).ino);
    const before = inodes();
    fs.truncateSync(files[0], 4000);
    expect(bitsWith(3, store.folder).equals(alone)).toBe(true);
    // Only the damaged file was written again.
    expect(inodes().map((inode, i) => inode === before[i])).toEqual(files.map((_, i) => i > 0));
  });
});

it("gives the same fields of a plan's modes on any threads", () => {
  const { near } = vehicle({ frequencyHz: 3e9, step: 1, impairments: { noise: -60 } });
  const [alone, shared] = [1, 2].map((threads) => {
    vi.stubEnv('ROADFIELD_THREADS', String(threads));
    dropIdlePlans();
    dropIdlePlans();
    const { plan, ridge } = survey(prepareScan(near), outlineOf(CAR), [...Array(14).keys()]);
    return Buffer.concat(
      modeFields(plan, plan.blocks, ridge).flatMap(({ re, im }) => [re, im].map(({ buffer }) => Buffer.from(buffer))),
    );
  });
  expect(alone.length).toBeGreaterThan(1e6);
  expect(shared.equals(alone)).toBe(true);
});

it('gives the same bytes from processes that fill and trim one small store at once', async () => {
  const [near, folder] = [join(scratch, 'near.csv'), join(scratch, 'shared')];
  await writeFields(near, vehicle({ frequencyHz: 700e6, impairments: { noise: -60 } }).near);
  const run = async (ROADFIELD_CACHE, i) => {
    const out = join(scratch, `far-${i}.csv`);
    const words = [COMMAND, 'transform', near, `--vehicle-box=${CAR}`, '--hull=cylinder', '--out', out];
    await promisify(execFile)(process.execPath, words, {
      env: { ...process.env, ROADFIELD_CACHE, ROADFIELD_CACHE_GB: '0.005' },
    });
    return out;
  };
  expect(sameFiles(await Promise.all(['off', folder, folder, folder].map(run)))).toBe(true);
  const entries = listEntries({ folder });
  expect(entries.length).toBeGreaterThan(0);
  expect(entries.filter(({ path }) => !path.endsWith('.bin'))).toEqual([]);
  // Each of the three may add a file after the last of them has made room.
  const sizes = entries.map(({ bytes }) => bytes).sort((a, b) => b - a);
  expect(sizes.slice(3).reduce((sum, bytes) => sum + bytes, 0)).toBeLessThan(5e6);
});
