import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { BUILTIN_NAMES, dataPath } from '../../scenarios/load/builtins.ts';
import { listScenarios, loadScenario } from '../../scenarios/load/scenario.ts';
import { runScenario } from '../../scenarios/run/scenario.ts';
import { scenarioJsonSchema } from '../../scenarios/schema/json-schema.ts';
import { scenarioSchema } from '../../scenarios/schema/scenario.ts';

describe('the built-in scenarios', () => {
  it('all load, and every file of the data folder is one', async () => {
    for (const { description } of await listScenarios()) expect(description).not.toBe('');
    const files = readdirSync(dataPath('')).filter((name) => name.endsWith('.yaml'));
    expect(files.sort()).toEqual([...BUILTIN_NAMES, 'starter'].map((name) => `${name}.yaml`).sort());
  });

  it('carry the sedan in under 3 MB', () => {
    const sizes = readdirSync(dataPath('sedan')).map((name) => statSync(join(dataPath('sedan'), name)).size);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(3e6);
  });

  it.each(['dipole', 'bumper', 'roof', 'cloud'])('%s meets its limits', async (name) => {
    const { results } = await runScenario(await loadScenario(name), { rowsOnly: true });
    expect(results.filter((row) => row.limitDb !== undefined)).not.toEqual([]);
    expect(results.filter((row) => !row.pass)).toEqual([]);
  });

  it('suggest a name for a misspelt one', async () => {
    await expect(loadScenario('bumpr')).rejects.toThrow('did you mean "bumper"?');
  });
});

describe('every key of a scenario', () => {
  const keys = Object.keys(scenarioSchema.shape);

  it('is in the JSON Schema, which allows no other', () => {
    const schema = scenarioJsonSchema();
    expect(Object.keys(schema.properties)).toEqual(keys);
    expect([schema.additionalProperties, schema.required]).toEqual([false, ['frequency']]);
  });

  it('is in the reference', () => {
    const page = readFileSync(new URL('../../docs/scenarios.md', import.meta.url), 'utf8');
    expect(keys.filter((key) => !page.includes(`\`${key}\``) && !page.includes(`\`${key}.`))).toEqual([]);
  });
});
