import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { regularGrid } from '../../core/fields/grid.ts';
import { applyGround } from '../../core/grounds/image.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { compare } from '../../core/metrics/enl.ts';
import { reconstruct } from '../../core/truncation/reconstruct.ts';
import { readFields } from '../../formats/read.ts';
import { writeFields } from '../../formats/write.ts';
import { correctCoupling } from '../../fullwave/coupling/correct.ts';
import { writeDeck } from '../../fullwave/deck/write.ts';
import { solveFullWave } from '../../fullwave/solve.ts';
import { loadBody } from '../../fullwave/wires/load.ts';
import { roadfield, scratchFolder } from '../cli/run.ts';

// A small vehicle with a low antenna, from its dimensions to its corrected pattern.
const folder = scratchFolder();
const solver = { cacheDir: folder };
const [frequencyHz, wheelsZ] = [200e6, -0.4];
const car = { length: 2, width: 1, height: 1.1, clearance: 0.25 };
const cellSize = 0.25;
const vehicle = { car, cellSize, antenna: { position: [1, 0.25, 0.5], direction: [1, 0, 1] } };
const body = { car, cellSize };
const [asphalt, pec] = ['asphalt', 'pec'].map((name) => resolveGround(name, frequencyHz));
const range = { frequencyHz, wheelsZ, grid: regularGrid(5, 110), farStepDeg: 5, solver };

const truth = await solveFullWave(vehicle, { ...range, grounds: [asphalt, pec] });
const reconstruction = reconstruct(truth.near, { vehicleBox: truth.vehicleBox, wheelsZ });

const correct = (options) =>
  correctCoupling(truth.near, reconstruction, { body, ground: asphalt, wheelsZ, solver, ...options });
const error = (pattern, ground = asphalt) => compare(truth.overGround.get(ground.name), pattern);
const gainDb = ({ pattern, uncorrected }, ground) =>
  error(uncorrected, ground).enlComplexDb - error(pattern, ground).enlComplexDb;
const codes = ({ warnings }) => warnings.map(({ code }) => code);

test("the solver's near field and pattern belong together, about the centre of the range", () => {
  expect(compare(truth.free, reconstruction.pattern(), [0, 100]).enlComplexDb).toBeLessThan(-55);
  expect(truth.vehicleBox[4]).toBeCloseTo(wheelsZ + car.clearance);
  expect(truth.warnings).toEqual([]);
});

describe('the correction', () => {
  test.each([asphalt, pec])(
    'removes most of the coupling error over $name, and its size estimates that error',
    async (ground) => {
      const correction = await correct({ ground });
      const coupling = error(applyGround(truth.free, ground, wheelsZ), ground);
      expect(gainDb(correction, ground)).toBeGreaterThan(6);
      expect(Math.abs(correction.size.enlComplexDb - coupling.enlComplexDb)).toBeLessThan(2);
      expect(correction.warnings).toEqual([]);
    },
  );

  test('is nothing over air', async () => {
    expect((await correct({ ground: resolveGround('air', frequencyHz) })).size.enlComplexDb).toBeLessThan(-70);
  });

  test('holds the first bounce over layers', async () => {
    const correction = await correct({ ground: resolveGround('asphalt:5cm/asphalt', frequencyHz) });
    expect(gainDb(correction)).toBeGreaterThan(3);
    expect(codes(correction)).toEqual(['single-bounce']);
  });

  test('still helps with another grid that is 5 cm off', async () => {
    const correction = await correct({ body: { car, cellSize: 0.21, offset: [0.04, 0.03, 0] } });
    expect(gainDb(correction)).toBeGreaterThan(3);
    expect(codes(correction)).toEqual(['body-outside-box']);
  });

  test('doubts the wrong body, and refuses one that does not fit in the range', async () => {
    expect(codes(await correct({ body: { ...body, offset: [-0.9, 0.6, 0] } }))).toContain('body-fits-badly');
    await expect(correct({ body: { ...body, offset: [3.5, 0, 0] } })).rejects.toThrow('does not fit within the probes');
  });

  test('takes a scan over a metal floor to asphalt', async () => {
    const { near, vehicleBox } = await solveFullWave(vehicle, { ...range, floor: pec });
    expect(near.grid.thetaDeg.at(-1)).toBe(95);
    const overMetal = reconstruct(near, { vehicleBox, wheelsZ, floor: pec });
    expect(error(overMetal.pattern({ ground: pec }), pec).enlComplexDb).toBeLessThan(-50);
    const correction = await correctCoupling(near, overMetal, { body, ground: asphalt, floor: pec, wheelsZ, solver });
    expect(gainDb(correction)).toBeGreaterThan(6);
  });
});

describe('the command', () => {
  const run = (...args) => roadfield(args, { cwd: folder, env: { ...process.env, ROADFIELD_CACHE: folder } });

  test('transform --body corrects the pattern that it writes', async () => {
    await writeFields(join(folder, 'near.csv'), truth.near);
    writeFileSync(
      join(folder, 'body.nec'),
      writeDeck(loadBody(body, { frequencyHz }).model, frequencyHz, undefined, []),
    );
    const placed = [`--vehicle-box=${truth.vehicleBox}`, '--wheels-z=-0.4', '--ground', 'asphalt'];
    const { status, stderr } = run('transform', 'near.csv', '--out', 'far.csv', ...placed, '--body', 'body.nec');
    expect(status, stderr).toBe(0);
    const [pattern] = await readFields(join(folder, 'far.csv'));
    expect(gainDb({ pattern, uncorrected: reconstruction.pattern({ ground: asphalt }) })).toBeGreaterThan(6);
  });

  test('validate grades a full-wave scenario with and without the body', () => {
    const scenario = {
      frequency: frequencyHz,
      range: { step: 5 },
      fullWave: vehicle,
      vehicle: { body },
      methods: ['eqc', 'eqc+body'],
    };
    writeFileSync(join(folder, 'car.json'), JSON.stringify(scenario));
    const { status, stderr } = run('validate', 'car.json', '--out', 'report', '--no-pdf');
    expect(status, stderr).toBe(0);
    const { results } = JSON.parse(readFileSync(join(folder, 'report/results.json'), 'utf8'));
    const level = (method) => results.find((row) => row.method === method).enlComplexDb;
    expect(level('eqc+body')).toBeLessThan(level('eqc') - 6);
  });
});
