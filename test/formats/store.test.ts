import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, describe, expect, it, vi } from 'vitest';
import { listEntries, openStore, readEntry, writeEntry } from '../../formats/store.ts';
import { clearCache, describeCache } from '../../formats/store-contents.ts';

const scratch = fs.mkdtempSync(join(tmpdir(), 'roadfield-store-'));
afterAll(() => fs.rmSync(scratch, { recursive: true }));
afterEach(() => vi.unstubAllEnvs());
const fresh = (limitBytes = 1e6) => ({ folder: fs.mkdtempSync(join(scratch, 'store-')), limitBytes });
const numbers = (count, first = 0) => Float64Array.from({ length: count }, (_, i) => first + i);

describe('the store', () => {
  it('gives back what was kept under a key, and nothing under another', () => {
    const store = fresh();
    expect(writeEntry(store, 'plans', 'a', [numbers(3), numbers(0), numbers(2, 3)])).toBe(true);
    const bytes = readEntry(store, 'plans', 'a');
    expect(new Float64Array(bytes.buffer, 0, bytes.length / 8)).toEqual(numbers(5));
    expect([readEntry(store, 'plans', 'b'), readEntry(store, 'solver', 'a')]).toEqual([undefined, undefined]);
  });

  it.each([
    ['a flipped bit', (bytes) => bytes.map((byte, at) => (at === 400 ? byte ^ 1 : byte))],
    ['a cut end', (bytes) => bytes.subarray(0, 512)],
    ['no bytes', () => ''],
    ["another key's bytes", (_, other) => other],
  ])('takes an entry with %s for missing', (_, damage) => {
    const [store, second] = [fresh(), fresh()];
    writeEntry(store, 'plans', 'a', [numbers(100)]);
    writeEntry(second, 'plans', 'b', [numbers(100)]);
    const [own, other] = [store, second].map((one) => listEntries(one)[0].path);
    fs.writeFileSync(own, damage(fs.readFileSync(own), fs.readFileSync(other)));
    expect(readEntry(store, 'plans', 'a')).toBeUndefined();
  });

  it('stays within its bound over all kinds, and drops what has gone unused for longest', () => {
    const store = fresh(100_000);
    for (let i = 0; i < 40; i++) {
      writeEntry(store, i % 2 ? 'solver' : 'plans', `${i}`, [numbers(1000)]);
      for (const { path, usedMs } of listEntries(store)) fs.utimesSync(path, 0, usedMs / 1000 - 10);
      expect(readEntry(store, 'plans', '0')).toBeDefined();
      expect(describeCache(store.folder).bytes).toBeLessThanOrEqual(100_000);
    }
    expect([readEntry(store, 'solver', '1'), readEntry(store, 'solver', '39')?.length]).toEqual([undefined, 8000]);
    expect(writeEntry(store, 'plans', 'huge', [numbers(20_000)])).toBe(false);
  });

  it('is no error where nothing can be written', () => {
    const store = { folder: join(scratch, 'file'), limitBytes: 1e6 };
    fs.writeFileSync(store.folder, 'no folder');
    expect(writeEntry(store, 'plans', 'a', [numbers(3)])).toBe(false);
    expect(readEntry(store, 'plans', 'a')).toBeUndefined();
    expect(describeCache(store.folder).bytes).toBe(0);
  });

  it('clears its own files and no others', () => {
    const store = fresh();
    writeEntry(store, 'plans', 'a', [numbers(3)]);
    fs.writeFileSync(join(store.folder, 'plans', 'holiday.txt'), 'mine');
    expect(describeCache(store.folder).kinds).toEqual([{ kind: 'plans', files: 1, bytes: 40 }]);
    clearCache(store.folder);
    expect(fs.readdirSync(join(store.folder, 'plans'))).toEqual(['holiday.txt']);
  });

  it('takes its folder and its bound from the environment', () => {
    vi.stubEnv('ROADFIELD_CACHE', scratch);
    vi.stubEnv('ROADFIELD_CACHE_GB', '0.5');
    expect(openStore()).toEqual({ folder: scratch, limitBytes: 5e8 });
    vi.stubEnv('ROADFIELD_CACHE_GB', 'plenty');
    expect(() => openStore()).toThrow(/ROADFIELD_CACHE_GB must be a number/);
    vi.stubEnv('ROADFIELD_CACHE', 'off');
    expect(openStore()).toBeUndefined();
  });
});
