// Programs written against a release keep working, and what it stored still opens. The files in release-1/ were
// written by commit f6a6245, format version 1, and never change.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { CaseStore } from '../../campaigns/store.ts';
import { compareFiles, loadScenario, readFields } from '../../index.ts';
import { ROOT } from '../../scripts/setup/project.mjs';
import { roadfield, scratchFolder } from '../cli/run.ts';
import { keysOf, surfaceOf } from './surface.ts';

const cwd = scratchFolder();
cpSync(fileURLToPath(new URL('release-1', import.meta.url)), cwd, { recursive: true });
const at = (name) => join(cwd, name);
const json = (name) => JSON.parse(readFileSync(at(name), 'utf8'));
const promised = json('names.json');
const lost = (before, now) => before.filter((name) => !now.includes(name));

function run(line) {
  const { status, stdout, stderr } = roadfield(line.split(' '), { cwd });
  expect(status, stdout + stderr).toBe(0);
  return { stdout, stderr };
}

describe("a release's names are all still there", () => {
  it.each(['exports', 'flags', 'scenarioKeys'])('%s', async (kind) => {
    expect(promised[kind].length).toBeGreaterThan(40);
    expect(lost(promised[kind], (await surfaceOf(ROOT))[kind])).toEqual([]);
  });

  it.each([
    ['transform', 'near.csv.gz --vehicle-box=-1,1,-0.5,0.5,-0.2,0.8 --ground asphalt --wheels-z=-0.4 --out now.csv'],
    ['info', 'road.csv.gz'],
    ['compare', 'road.csv.gz road.csv.gz'],
  ])('the keys of %s --json', (command, words) => {
    expect(lost(promised.json[command], keysOf(JSON.parse(run(`${command} ${words} --json`).stdout)))).toEqual([]);
  });
});

describe('what a release stored', () => {
  it('a scenario opens, its results serve as a baseline, and no key of them is lost', async () => {
    expect((await loadScenario(at('starter.yaml'))).sources.length).toBeGreaterThan(0);
    expect(run('validate scenario.yaml --baseline results.json --out now --no-pdf').stderr).not.toContain('baseline');
    const [before, now] = [json('results.json'), json('now/results.json')];
    expect(lost(keysOf(before), keysOf(now))).toEqual([]);
    expect(now.results.map(({ baseline }) => baseline.enlDb)).toEqual(before.results.map(({ enlDb }) => enlDb));
  });

  it('a table opens whole, and a scan still emulates to it', async () => {
    const lines = gunzipSync(readFileSync(at('road.csv.gz')))
      .toString()
      .trim()
      .split('\n');
    const rows = lines.filter((line) => /^\d/.test(line)).map((line) => line.split(',').map(Number));
    const [{ values, error95, metadata }] = await readFields(at('road.csv.gz'));
    for (const [i, row] of rows.entries()) {
      for (const [j, read] of [...values.subarray(4 * i, 4 * i + 4), error95[i]].entries())
        expect(read).toBeCloseTo(row[2 + j], 11);
    }
    expect([rows.length, metadata.ground]).toEqual([360, 'asphalt']);
    run('emulate scenario.yaml --out near.csv');
    expect((await compareFiles(at('near.csv.gz'), at('near.csv'))).enlComplexDb).toBeLessThan(-200);
  });

  it('a half-finished campaign is finished, and keeps its stored cases', async () => {
    const stored = readdirSync(at('half-finished/cases')).map((name) => [name, json(`half-finished/cases/${name}`)]);
    run('sweep campaign.yaml --out half-finished --no-pdf --threads 1');
    const results = json('half-finished/results.json');
    expect(lost(promised.json.sweep, keysOf(results))).toEqual([]);
    expect(new Set(results.results.map((row) => row.case)).size).toBe(4);
    const store = await CaseStore.open(at('half-finished'));
    expect(stored).toHaveLength(2);
    for (const [name, { formatVersion: _, ...numbers }] of stored)
      expect(await store.read(name.replace('.json', ''))).toEqual(numbers);
  });
});
