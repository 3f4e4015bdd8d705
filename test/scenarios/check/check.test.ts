import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { regularGrid } from '../../../core/fields/grid.ts';
import { reconstruct } from '../../../core/truncation/reconstruct.ts';
import { check } from '../../../scenarios/check/check.ts';
import { loadScenario, parseScenario } from '../../../scenarios/load/scenario.ts';
import { runScenario } from '../../../scenarios/run/scenario.ts';
import { arbitraryDipole, arbitraryScenario, arbitraryVehicleBox } from '../../../testing.ts';
import { scratchFolder } from '../../cli/run.ts';

const folder = scratchFolder();
const LOW = { minFrequencyHz: 1e8, maxFrequencyHz: 1.2e8 };

describe('the generators', () => {
  it('give scenarios that are valid and within their constraints', () => {
    const property = fc.property(
      arbitraryScenario({ minFrequencyHz: 2e8, maxFrequencyHz: 3e8, maxSources: 3 }),
      (data) => {
        const { frequency, sources } = parseScenario(data);
        return frequency[0] >= 2e8 && frequency[0] <= 3e8 && sources.length <= 3;
      },
    );
    fc.assert(property, { numRuns: 200 });
  });

  it('put dipoles within their box', () => {
    const pairs = arbitraryVehicleBox().chain((box) => fc.tuple(fc.constant(box), arbitraryDipole(box)));
    fc.assert(
      fc.property(pairs, ([box, { position }]) => position.every((at, i) => at >= box[2 * i] && at <= box[2 * i + 1])),
    );
  });
});

describe('check', () => {
  it('passes equivalent currents, and writes nothing', async () => {
    const out = join(folder, 'none.yaml');
    const result = await check({ ...LOW, runs: 2, out });
    expect(result.properties.map(({ pass, runs }) => [pass, runs])).toEqual([
      [true, 2],
      [true, 2],
    ]);
    expect([result.pass, existsSync(out)]).toEqual([true, false]);
  });

  it('shrinks a planted slip to one source, in a file that replays it', async () => {
    const external = (near, { vehicleBox }) => {
      const far = reconstruct(near, { method: 'zp', vehicleBox, diagnose: false }).pattern({ grid: regularGrid(10) });
      return { ...far, values: far.values.map((value) => 2 * value) };
    };
    const out = join(folder, 'failure.yaml');
    const { pass, failure } = await check({ ...LOW, maxSources: 4, external, limitDb: -15, out, shrinkTimeS: 600 });
    expect(pass).toBe(false);
    expect(failure.scenario).toMatchObject({ frequency: '100 MHz', grounds: ['asphalt'], sources: [{}] });
    const [row] = (await runScenario(await loadScenario(out), { external })).results;
    expect([row.pass, row.explanation]).toEqual([false, expect.stringContaining('a scale factor')]);
    expect(failure.cause).toContain(`ENL ${row.enlDb.toFixed(1)} dB`);
  });

  it('reports software that throws as a crash', async () => {
    const external = () => {
      throw new Error('out of memory');
    };
    const { failure } = await check({ ...LOW, external, shrinkTimeS: 1e-6 });
    expect(failure).toMatchObject({ crashed: true, cause: expect.stringContaining('out of memory') });
  });

  it('refuses what it cannot check', async () => {
    await expect(check({ limitDb: 30 })).rejects.toThrow('must be 0 dB or under');
    await expect(check({ minFrequencyHz: 1e9 })).rejects.toThrow('is above the highest');
  });
});
