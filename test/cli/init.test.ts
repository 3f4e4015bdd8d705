import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { namedFiles } from '../../scenarios/load/files.ts';
import { loadScenario } from '../../scenarios/load/scenario.ts';
import { runScenario } from '../../scenarios/run/scenario.ts';
import { fromText } from '../scenarios/support.ts';
import { roadfield, scratchFolder } from './run.ts';

const cwd = scratchFolder();
const read = (name) => readFileSync(join(cwd, name), 'utf8');

describe('roadfield init', () => {
  it('writes a scenario that passes, whose commented keys are right too', async () => {
    expect(roadfield(['init'], { cwd }).status).toBe(0);
    const { results } = await runScenario(await loadScenario(join(cwd, 'scenario.yaml')), { rowsOnly: true });
    expect(results.filter((row) => row.method === 'eqc').map((row) => row.pass)).toEqual([true, true]);
    const whole = fromText(read('scenario.yaml').replace(/^( *)# ([a-z]+: )/gm, '$1$2'));
    expect([whole.budget.trials, whole.report.paper]).toEqual([100, 'Letter']);
    expect(JSON.parse(read('roadfield.schema.json')).title).toBe('roadfield scenario');
  });

  it('keeps a file that is there', () => {
    writeFileSync(join(cwd, 'mine.yaml'), 'kept');
    expect([roadfield(['init', 'mine.yaml'], { cwd }).status, read('mine.yaml')]).toEqual([2, 'kept']);
  });

  it('copies a built-in, which still finds the bundled tables', async () => {
    expect(roadfield(['init', 'sedan.yaml', '--from', 'paper'], { cwd }).status).toBe(0);
    expect(namedFiles(await loadScenario(join(cwd, 'sedan.yaml')))).toEqual(namedFiles(await loadScenario('paper')));
  });
});
