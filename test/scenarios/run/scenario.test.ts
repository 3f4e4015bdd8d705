import { describe, expect, it } from 'vitest';
import { compare } from '../../../core/metrics/enl.ts';
import { emulate } from '../../../scenarios/emulate.ts';
import { runScenario } from '../../../scenarios/run/scenario.ts';
import { codes, rowOf, SMALL, small } from '../support.ts';

const run = (changes, options) => runScenario(small(changes), options);

describe('running a scenario of sources', () => {
  it('has a row for each method and ground, and truncation is its whole error', async () => {
    const outcome = await run({ methods: ['zp', 'imf', 'eqc'], grounds: ['asphalt', 'asphalt:5cm/soil'] });
    expect(outcome.results.map((row) => `${row.method} ${row.ground}`)).toEqual(
      ['asphalt', 'asphalt:5cm/soil'].flatMap((ground) =>
        ['free-space', 'zp', 'imf', 'eqc'].map((m) => `${m} ${ground}`),
      ),
    );
    expect(outcome.reference).toBe('analytic');
    for (const row of outcome.results.filter(({ method }) => method === 'eqc')) {
      expect(row.enlDb).toBeLessThan(-55);
      expect([row.truncation.enlDb, row.coupling]).toEqual([row.enlDb, undefined]);
      expect(row.errorBars.coverage).toBeGreaterThan(0.85);
    }
    expect(rowOf(outcome, 'zp').enlDb).toBeLessThan(rowOf(outcome, 'free-space').enlDb);
  });

  it('fails the rows that miss a limit, and says when a limit checks nothing', async () => {
    const outcome = await run({ methods: ['zp', 'eqc'], limits: { zp: -60, imf: -20, eqc: -50 } });
    expect(outcome.results.map((row) => row.pass)).toEqual([true, false, true]);
    expect(codes(outcome)).toContain('limit-unused');
  });

  it('fails error bars that hold too seldom', async () => {
    const row = rowOf(await run({ impairments: { turntableZero: { fixed: 5 } }, limits: { coverage: 0.85 } }), 'eqc');
    expect([row.pass, row.explanation]).toEqual([false, expect.stringContaining('error95 holds in')]);
  });

  it('gives the same numbers for the same seed, and others for another', async () => {
    const noisy = async (seed) => (await run({ impairments: { noise: -40 }, seed }, { rowsOnly: true })).results;
    expect(await noisy(3)).toEqual(await noisy(3));
    expect((await noisy(3))[0].enlDb).not.toBe((await noisy(4))[0].enlDb);
  });

  it('passes overrides to their own method', async () => {
    const settings = { zp: { order: 9 }, imf: { order: 7, iterations: 5 }, eqc: { ridgeDb: -40, hull: 'cylinder' } };
    const outcome = await run({ methods: ['zp', 'imf', 'eqc'], settings });
    for (const [method, keys] of Object.entries(settings))
      expect(rowOf(outcome, method).diagnostics).toMatchObject(keys);
  });

  it('has rows for every frequency, and patterns for three at most', async () => {
    const outcome = await run({ frequency: { from: 1e8, to: 1.4e8, count: 5 }, methods: ['zp'] });
    expect(new Set(outcome.results.map((row) => row.frequencyHz)).size).toBe(5);
    expect(outcome.frequencies.length).toBeLessThanOrEqual(3);
    expect([outcome.frequencies[0].frequencyHz, outcome.frequencies.at(-1).frequencyHz]).toEqual([1e8, 1.4e8]);
  });

  it('measures over each floor, and only eqc takes one out', async () => {
    const outcome = await run({ floor: ['absorber', 'pec'], grounds: ['pec'], methods: ['zp', 'eqc'] });
    expect(outcome.results.map((row) => `${row.method} ${row.floor}`)).toEqual([
      'free-space absorber',
      'zp absorber',
      'eqc absorber',
      'eqc pec',
    ]);
    expect(outcome.results[3].enlComplexDb).toBeLessThan(-50);
  });

  it('lifts sources, box and wheels together', async () => {
    const lifted = await run({ vehicle: { ...SMALL.vehicle, lift: '50 cm' } });
    const sources = SMALL.sources.map(({ position: [x, y, z], ...rest }) => ({ ...rest, position: [x, y, z + 0.5] }));
    const moved = await run({ sources, vehicle: { box: [-1, 1.2, -0.6, 0.6, 0.3, 1.3], wheelsZ: 0.1 } });
    expect(lifted.setup.wheelsZ).toBe(0.1);
    const [a, b] = [lifted, moved].map((outcome) => outcome.frequencies[0].grounds[0].reference);
    expect(compare(a, b).enlComplexDb).toBeLessThan(-200);
    expect(lifted.results[0].enlDb).toBeCloseTo(moved.results[0].enlDb, 1);
  });

  it('gives a scale model the result of the full-size vehicle, lossy layers and faults included', async () => {
    const keys = {
      grounds: ['asphalt:20cm/soil'],
      impairments: { probeRadius: '2 mm' },
      probe: { pattern: 'huygens' },
    };
    const [model, full] = [await run({ ...keys, scale: 12 }), await run(keys)];
    const [near] = (await emulate(small({ scale: 12 }))).fields;
    expect([near.frequencyHz, near.radiusM]).toEqual([1.8e9, 4 / 12]);
    expect(model.setup).toMatchObject({ radiusM: 4, wheelsZ: -0.4, scale: 12 });
    expect(model.results[0].frequencyHz).toBe(1.5e8);
    const [a, b] = [model, full].map((outcome) => outcome.frequencies[0].grounds[0].reference);
    expect(compare({ ...a, frequencyHz: b.frequencyHz }, b).enlComplexDb).toBeLessThan(-200);
    expect(Math.abs(model.results[0].enlComplexDb - full.results[0].enlComplexDb)).toBeLessThan(3);
  });

  it('corrects for the probe unless told not to', async () => {
    const level = async (correct) => (await run({ probe: { beamwidth: 60, crossPolar: -20, correct } })).results[0];
    expect((await level(true)).enlComplexDb).toBeLessThan(-50);
    expect((await level(false)).enlComplexDb).toBeGreaterThan(-30);
  });

  it('finds 6 dB more gain along a metal ground for an upright dipole that stands on it', async () => {
    const sources = [{ type: 'electric-dipole', position: [0.3, 0, -0.4], moment: [0, 0, 1] }];
    const [change] = (await run({ sources, vehicle: {}, grounds: ['pec'], paper: 'gain-change' })).gainChanges;
    expect(change.meanDb).toBeCloseTo(6.02, 1);
    expect(change.peakDb).toBeCloseTo(6.02, 1);
  });

  it('refuses to grade against a pattern that the ground has cancelled', async () => {
    const sources = [{ type: 'electric-dipole', position: [0.3, 0, -0.4], moment: [1, 0, 0] }];
    await expect(run({ sources, vehicle: {}, grounds: ['pec'] })).rejects.toThrow('over pec is zero in the window');
  });

  it('marks assumed figures in the set-up and the budget', async () => {
    const impairments = { noise: -50, gainMismatch: 0.2 };
    const { setup, budgets } = await run({ impairments, budget: { trials: 3 }, assumed: ['impairments.noise'] });
    expect(setup.details.filter((line) => line.assumed).map((line) => line.label)).toEqual(['Receiver noise']);
    expect(budgets[0].terms.filter((term) => term.assumed).map((term) => term.key)).toEqual(['impairments.noise']);
  });

  it('emulates a source under the default wheels in free space, but applies no ground to it', async () => {
    const low = small({ sources: [{ ...SMALL.sources[0], position: [0, 0, -1] }], vehicle: {} });
    expect(codes(await emulate(low))).toEqual(['source-under-wheels']);
    await expect(runScenario(low)).rejects.toThrow('sources[0]: the source is under the ground');
  });
});
