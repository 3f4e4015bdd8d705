import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { wavenumber, Z0 } from '../../core/constants.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { patternIntegral } from '../../core/metrics/directivity.ts';
import { exactFarField } from '../../emulator/far-field.ts';
import { emulateNearField } from '../../emulator/near-field.ts';
import { referenceSource } from '../../emulator/reference-antenna.ts';
import { describeFile } from '../../formats/info.ts';
import { readFarFields } from '../../formats/read.ts';
import { writeFields } from '../../formats/write.ts';
import { transformFile } from '../../measurements/transform-file.ts';
import { loadScenario } from '../../scenarios/load/scenario.ts';
import { runScenario } from '../../scenarios/run/scenario.ts';
import { roadfield, scratchFolder } from '../cli/run.ts';
import { faultScan, ON_THE_ROAD } from '../faults.ts';

const folder = scratchFolder();
const at = (name) => join(folder, name);
const written = (name, text) => {
  writeFileSync(at(name), text);
  return at(name);
};

const vehicleBox = [-0.5, 0.5, -0.4, 0.4, 0.1, 0.6];
const RANGE = { frequencyHz: 150e6, grid: regularGrid(10, 110) };
const METAL = { floor: resolveGround('pec', 150e6), wheelsZ: -0.4 };
/** An upright short dipole that radiates this many watts in free space. */
const dipole = (watts, position, frequencyHz) => ({
  type: 'electric-dipole',
  position,
  moment: [0, 0, Math.sqrt((12 * Math.PI * watts) / Z0) / wavenumber(frequencyHz)],
});

/** Writes what a range of this gain reads at each frequency. */
async function scanned(name, sourceAt, { gainAt = () => 1, frequenciesHz = [150e6], ...range } = {}) {
  const fields = frequenciesHz.map((frequencyHz) => {
    const near = emulateNearField({ ...RANGE, frequencyHz, sources: [sourceAt(frequencyHz)], ...range });
    return { ...near, values: near.values.map((value) => value * gainAt(frequencyHz)) };
  });
  await writeFields(at(name), fields);
  return at(name);
}

const car = (hz) => dipole(0.5, [0.3, 0.1, 0.4], hz);
const HALF_DB = 10 * Math.log10(0.5);
const DIPOLE_DBI = 10 * Math.log10(1.5);
const weak = { gainAt: () => 0.013 };
const [volts, readings] = [await scanned('volts.csv', car), await scanned('readings.csv', car, weak)];
// A half-wave dipole of 1 A radiates 36.54 W, and has 2.15 dBi. A quarter of that leaves under the scan.
const wire = (hz) => ({
  type: 'wire-dipole',
  position: [0, 0, 0.7],
  length: Math.PI / wavenumber(hz),
  current: Math.sqrt(0.8 / 36.54),
});
const scan = await scanned('dipole.csv', wire, { ...weak, impairments: { noise: -60 } });
const efficiency = 10 * Math.log10(0.8);

describe('a calibration', () => {
  it.each([
    ['input power', volts, { inputPowerW: 1 }],
    ["a reference's efficiency", readings, { reference: { scan, efficiency } }],
    ["a reference's gain", readings, { reference: { scan, gain: efficiency + 2.15 } }],
    [
      'a table',
      readings,
      {
        reference: {
          scan,
          efficiency: written('d.csv', `MHz,efficiency\n100,${efficiency - 1}\n175,${efficiency + 0.5}`),
        },
      },
    ],
  ])('by %s gives gain and efficiency', async (_, near, calibration) => {
    const { results, warnings } = await transformFile(near, { vehicleBox, ...calibration, out: at('far.csv') });
    const [{ efficiencyDb, efficiency95Db }] = results;
    expect(Math.abs(efficiencyDb - HALF_DB)).toBeLessThan(0.03);
    expect([efficiency95Db[0] < HALF_DB, HALF_DB < efficiency95Db[1], warnings]).toEqual([true, true, []]);
    const [{ gainDbi }] = await readFarFields(at('far.csv'));
    expect(Math.abs(gainDbi[9 * 36] - HALF_DB - DIPOLE_DBI)).toBeLessThan(0.03);
  });

  it('works over metal, with a monopole on the floor', async () => {
    // Half a dipole radiates half its power.
    const monopole = (hz) => ({
      type: 'monopole',
      position: [0, 0, -0.4],
      length: Math.PI / 2 / wavenumber(hz),
      current: Math.sqrt(0.8 / 18.27),
    });
    const [near, own] = [
      await scanned('metal.csv', car, { ...weak, ...METAL }),
      await scanned('monopole.csv', monopole, { ...weak, ...METAL }),
    ];
    const options = { vehicleBox, floor: 'pec', ground: 'pec', wheelsZ: -0.4, reference: { scan: own, efficiency } };
    const [{ pattern }] = (await transformFile(near, options)).results;
    expect(pattern.gainDbi[9 * 36]).toBeCloseTo(HALF_DB + DIPOLE_DBI + 20 * Math.log10(2), 2);
  });

  it('follows a whole arch of few probes through a band, with no box', async () => {
    const arch = {
      radiusM: 0.45,
      grid: regularGrid(22.5, 157.5),
      gainAt: (hz) => hz / 1e11,
      impairments: { noise: -40, gainMismatch: 0.15, phaseMismatch: 2 },
    };
    const near = await scanned('phone.csv', (hz) => dipole(0.5, [0.03, 0.02, 0.01], hz), {
      ...arch,
      frequenciesHz: [720e6, 2400e6],
    });
    const own = await scanned('arch.csv', (hz) => dipole(0.8, [0, 0, 0], hz), {
      ...arch,
      frequenciesHz: [710e6, 720e6, 2390e6, 2410e6],
    });
    const { results, warnings } = await transformFile(near, { reference: { scan: own, efficiency } });
    for (const { efficiencyDb } of results) expect(Math.abs(efficiencyDb - HALF_DB)).toBeLessThan(0.1);
    expect(warnings.find(({ code }) => code === 'reference-interpolated').message).toMatch('not scanned at 2.4 GHz:');
  });

  it('leaves out a dead probe of the reference', async () => {
    const dead = await scanned('dead.csv', wire, {
      ...weak,
      grid: regularGrid(5, 110),
      impairments: { noise: -60, deadProbes: [70] },
    });
    const { results, warnings } = await transformFile(readings, { vehicleBox, reference: { scan: dead, efficiency } });
    expect(Math.abs(results[0].efficiencyDb - HALF_DB)).toBeLessThan(0.03);
    expect(warnings.map(({ message }) => message).join('\n')).toMatch(/dead\.csv: the reference at 150 MHz: .*70°/);
  });

  it('gives zero padding an interval that holds the power which it misses', async () => {
    const [{ efficiencyDb, efficiency95Db }] = (
      await transformFile(volts, { vehicleBox, method: 'zp', inputPowerW: 1 })
    ).results;
    expect([efficiencyDb < HALF_DB - 0.5, efficiency95Db[1] > HALF_DB]).toEqual([true, true]);
  });

  it('warns of an efficiency over 100 %, and decides nothing from it', async () => {
    const spec = written(
      'easy.yaml',
      'bands: [{ name: a, frequency: [1e8, 2e8], limits: [{ figure: efficiency, min: -9 }] }]',
    );
    const { warnings, figures } = await transformFile(volts, { vehicleBox, inputPowerW: 0.25, spec });
    expect(warnings[0].message).toMatch(
      /comes out as (199\.\d|200(\.\d)?) % .* over 100 %: the input power is too low/,
    );
    expect(figures.conformity.decision).toBe('undecided');
  });

  it.each([
    [{ frequenciesHz: [160e6] }, efficiency, 'not scanned at the frequency 150 MHz, only at 160 MHz'],
    [{ frequenciesHz: [140e6, 160e6] }, efficiency, 'not scanned at the frequency 150 MHz'],
    [{ radiusM: 3 }, efficiency, 'at a radius of 3 m and the vehicle at 4 m'],
    [
      {},
      written('short.csv', 'MHz,efficiency\n160,-1\n200,-1'),
      'does not cover the frequency 150 MHz: it has the efficiency for 160 MHz to 200 MHz',
    ],
    [{}, 0.8, '0.8 dB, which is over 100 %'],
    [
      {},
      written('high.csv', 'MHz,efficiency\n150,80'),
      'high.csv: the efficiency at 150 MHz is 80 dB, which is over 100 %',
    ],
  ])('is refused with its cause: %j, %s', async (range, stated, message) => {
    const reference = { scan: await scanned('other.csv', wire, range), efficiency: stated };
    await expect(transformFile(readings, { vehicleBox, reference, out: at('none.csv') })).rejects.toThrow(message);
    expect(existsSync(at('none.csv'))).toBe(false);
  });
});

describe('readings that are not in V/m', () => {
  const options = { vehicleBox: ON_THE_ROAD.vehicleBox, hull: 'cylinder', read: { radiusM: 4, kind: 'near-field' } };

  it('give no watts and no gain', async () => {
    const { results } = await transformFile(faultScan('s21-db'), {
      ...options,
      out: at('s21.csv'),
      workbook: at('s21.xlsx'),
    });
    expect((await describeFile(at('s21.csv'))).radiatedPowerW).toBeNull();
    expect([results[0].pattern.gainDbi, results[0].efficiencyDb]).toEqual([undefined, undefined]);
    expect(results[0].figures.map(({ figure }) => figure)).toEqual(['directivity', 'ripple', 'axial-ratio']);
  });

  it.each(['sph', 'cut', 'ffe', 'ffs'])('give no watts from a .%s file either', async (ending) => {
    const near = { ...emulateNearField({ ...RANGE, sources: [car(150e6)] }), metadata: { level: 'relative' } };
    await writeFields(at('relative.csv'), near);
    await transformFile(at('relative.csv'), { vehicleBox, method: 'zp', out: at(`relative.${ending}`) });
    expect(await describeFile(at(`relative.${ending}`))).toMatchObject({
      radiatedPowerW: null,
      frequenciesHz: [150e6],
    });
  });

  it('take no input power', async () => {
    await expect(transformFile(faultScan('s21-db'), { ...options, inputPowerW: 1 })).rejects.toThrow(
      'needs a near field in V/m',
    );
  });
});

describe('a table with a port column', () => {
  it('gives each port its figures, and their correlation on the road beside that in free space', async () => {
    const { results, figures } = await transformFile(faultScan('two-ports-column'), {
      ...ON_THE_ROAD,
      hull: 'cylinder',
    });
    const even = figures.frequencies[0].figures.filter(
      ({ figure, arrival }) => figure === 'correlation' && arrival === 'even',
    );
    expect(results.map(({ pattern }) => pattern.port)).toEqual(['1', '2']);
    expect(even.map(({ ground, ports }) => [ground, ...ports])).toEqual([
      [undefined, '1', '2'],
      ['asphalt', '1', '2'],
    ]);
  });
});

describe('the command', () => {
  const flags = [`--vehicle-box=${vehicleBox}`, '--input-power', '30dBm', '--json'];

  it.each([
    ['pass', 0, '40 %'],
    ['undecided', 1, '48 %'],
    ['fail', 1, '60 %'],
  ])('says %s, and exits with %d', (decision, status, min) => {
    const spec = written(
      'spec.yaml',
      `bands: [{ name: a, frequency: [1e8, 2e8], limits: [{ figure: efficiency, min: ${min} }] }]`,
    );
    const run = roadfield(['transform', volts, ...flags, '--calibration-uncertainty', '0.3', '--spec', spec]);
    expect([run.status, JSON.parse(run.stdout).conformity.decision]).toEqual([status, decision]);
  });

  it('correlates the antennas of two files as the closed form does', async () => {
    const other = await scanned('other.csv', (hz) => dipole(0.5, [-0.2, 0.1, 0.4], hz));
    const { results, correlations } = JSON.parse(
      roadfield(['transform', volts, other, ...flags, '--out', at('two.csv')]).stdout,
    );
    const x = 0.5 * wavenumber(150e6);
    const exact = (1.5 * (Math.sin(x) / x + Math.cos(x) / x ** 2 - Math.sin(x) / x ** 3)) ** 2;
    expect(results.map(({ port }) => port)).toEqual(['volts', 'other']);
    expect(correlations).toMatchObject([
      { ports: ['volts', 'other'], frequencyHz: 150e6, envelope: expect.closeTo(exact, 2) },
    ]);
  });
});

describe('an emulated calibration', () => {
  it.each([
    [0, 0, 1],
    [1, 1, 0.5],
  ])('has a reference along %d, %d, %d that radiates what it should over metal', (...axis) => {
    const range = { frequencyHz: 150e6, ...METAL };
    const sources = [referenceSource({ position: [0, 0, -0.1], axis, efficiencyDb: HALF_DB }, range)];
    const far = exactFarField({ ...range, sources, ground: METAL.floor, grid: regularGrid(0.5, 90, 30) });
    expect(patternIntegral(far, 90) / (2 * Z0)).toBeCloseTo(0.5, 4);
  });

  it('finds the gain of the built-in range, and fails one whose gain drifts', async () => {
    const scenario = {
      ...(await loadScenario('calibration')),
      range: { radius: 4, step: 6, thetaMax: 110 },
      frequency: [100e6],
    };
    const { results } = await runScenario(scenario, { rowsOnly: true });
    expect(results.map(({ calibration }) => Math.abs(calibration.errorDb) < 0.02)).toEqual([true, true]);
    const drifting = { ...scenario, floor: ['absorber'], limits: {}, impairments: { gainDrift: { fixed: 0.3 } } };
    const [row] = (await runScenario(drifting, { rowsOnly: true })).results;
    expect([row.pass, row.explanation]).toEqual([false, expect.stringContaining('the calibration is off by -0.1')]);
  });
});
