import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { abs, add, complex, scale, sub } from '../../core/complex.ts';
import { differencePower } from '../../core/fields/field.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { cross, distance, minus, norm, plus } from '../../core/fields/vectors.ts';
import { applyGround } from '../../core/grounds/image.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { compare } from '../../core/metrics/enl.ts';
import { reconstruct } from '../../core/truncation/reconstruct.ts';
import { readFields } from '../../formats/read.ts';
import { writeFields } from '../../formats/write.ts';
import { generateCar } from '../../fullwave/bodies/car.ts';
import { loadSurfaceVehicle } from '../../fullwave/bodies/load.ts';
import { checkBody, correctCoupling } from '../../fullwave/coupling/correct.ts';
import { pointAt } from '../../fullwave/coupling/elements.ts';
import { solveFullWave } from '../../fullwave/solve.ts';
import { solveSurface } from '../../fullwave/surface/solve.ts';
import { roadfield, scratchFolder } from '../cli/run.ts';

// A small vehicle with a low antenna, from its dimensions to its corrected pattern.
const folder = scratchFolder();
const solver = { cacheDir: folder };
const [frequencyHz, wheelsZ] = [200e6, -0.4];
const car = { length: 2, width: 1, height: 1.1, clearance: 0.25 };
const antenna = { position: [1, 0.25, 0.5], direction: [1, 0, 1], impedance: 50 };
const vehicle = { car, cellSize: 0.2, antenna };
const body = { car, cellSize: 0.25 };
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
      expect(gainDb(correction, ground)).toBeGreaterThan(12);
      expect(Math.abs(correction.size.enlComplexDb - coupling.enlComplexDb)).toBeLessThan(2);
      expect(correction.warnings).toEqual([]);
    },
  );

  test('finds the antenna, and bounds what it leaves', async () => {
    const { pattern, remaining95, uncorrected, ...found } = await correct();
    expect(distance(found.antenna, antenna.position)).toBeLessThan(0.3);
    const { values } = truth.overGround.get('asphalt');
    const errors = remaining95.map((_, sample) => Math.sqrt(differencePower(values, sample, pattern.values, sample)));
    const covered = errors.filter((each, sample) => each <= Math.hypot(remaining95[sample], pattern.error95[sample]));
    expect(covered.length / errors.length).toBeGreaterThan(0.9);
    expect(Math.hypot(...remaining95)).toBeLessThan(0.5 * Math.hypot(...uncorrected.total95));
  });

  test("gives the body's currents during the scan", async () => {
    const { mesh, surfaceCurrents } = await correct();
    const { model } = loadSurfaceVehicle(vehicle, { frequencyHz });
    const [{ sources }] = await solveSurface(model, { frequencyHz, solver });
    // The moment along the car of all that flows on its rear half.
    const expected = sources(0).reduce(
      (all, { position, moment }) => (position[0] < 0 ? add(all, moment[0]) : all),
      complex(0),
    );
    let found = complex(0);
    for (let i = 0; i < mesh.triangles.length / 3; i++) {
      const [a, b, c] = [0, 1, 2].map((corner) => pointAt(mesh.vertices, mesh.triangles[3 * i + corner]));
      const area = norm(cross(minus(b, a), minus(c, a))) / 2;
      if (a[0] + b[0] + c[0] < 0)
        found = add(found, scale(complex(...surfaceCurrents.subarray(6 * i, 6 * i + 2)), area));
    }
    expect(abs(sub(found, expected))).toBeLessThan(0.3 * abs(expected));
  });

  test('is nothing over air, and the same over a layer of the ground itself', async () => {
    expect((await correct({ ground: resolveGround('air', frequencyHz) })).size.enlComplexDb).toBeLessThan(-70);
    const { pattern } = await correct({ ground: resolveGround('asphalt:5cm/asphalt', frequencyHz) });
    expect(compare((await correct()).pattern, pattern).enlComplexDb).toBeLessThan(-70);
  });

  test('moves a body that is 5 cm off back to its place, and says so', async () => {
    const offset = [0.03, 0.03, -0.03];
    const correction = await correct({ body: { ...body, offset, antenna: antenna.position } });
    expect(norm(plus(correction.shift, offset))).toBeLessThan(0.01);
    expect(gainDb(correction)).toBeGreaterThan(12);
    expect(codes(correction)).toContain('body-moved');
  });

  test('falls back towards image theory with the wrong body', async () => {
    const correction = await correct({ body: { ...body, offset: [-0.9, 0.6, 0] } });
    expect(codes(correction)).toContain('body-fits-badly');
    expect(correction.trust).toBeLessThan(0.5);
    expect(gainDb(correction)).toBeGreaterThan(-0.5);
  });

  test('refuses a body beyond the probes, an antenna off the vehicle and a mesh past the memory, and can be stopped', async () => {
    await expect(correct({ body: { ...body, offset: [3.5, 0, 0] } })).rejects.toThrow('does not fit within the probes');
    await expect(correct({ body: { ...body, antenna: [1000, 250, 500] } })).rejects.toThrow('is not on the vehicle');
    await expect(checkBody({ car }, { frequencyHz: 60e9 })).rejects.toThrow('the highest frequency that fits is');
    await expect(correct({ solver: { signal: AbortSignal.abort(new Error('stopped')) } })).rejects.toThrow('stopped');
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

test("a deck of wires serves as the body, and one with the antenna's wires leaves next to nothing", async () => {
  const grid = [
    'GW 1 6 -.75 -.5 .3 .75 -.5 .3 .02',
    'GM 0 4 0 0 0 0 .25 0 1',
    'GW 2 4 -.75 -.5 .3 -.75 .5 .3 .02',
    'GM 0 6 0 0 0 .25 0 0 2',
  ];
  const deck = join(folder, 'vehicle.nec');
  writeFileSync(deck, ['CE', ...grid, 'GW 3 3 .5 .25 .3 .5 .25 .67 .005', 'GE 0', 'EX 0 3 1 0 1 0', 'EN'].join('\n'));
  const { near, vehicleBox, overGround } = await solveFullWave({ deck }, { ...range, grounds: [asphalt] });
  const options = { body: deck, ground: asphalt, wheelsZ, solver };
  const { pattern, uncorrected } = await correctCoupling(near, reconstruct(near, { vehicleBox, wheelsZ }), options);
  const [after, before] = [pattern, uncorrected].map((far) => compare(overGround.get('asphalt'), far).enlComplexDb);
  expect(after).toBeLessThan(before - 18);
});

describe('the command', () => {
  const run = (...args) => roadfield(args, { cwd: folder, env: { ...process.env, ROADFIELD_CACHE: folder } });

  test('transform --body corrects the pattern that it writes', async () => {
    await writeFields(join(folder, 'near.csv'), truth.near);
    const { vertices, triangles } = generateCar(car);
    const lines = (key, numbers) =>
      Array.from(numbers, (number, i) => (i % 3 ? ` ${number}` : `\n${key} ${number}`)).join('');
    writeFileSync(
      join(folder, 'body.obj'),
      `${lines('v', vertices)}${lines(
        'f',
        triangles.map((vertex) => vertex + 1),
      )}\n`,
    );
    const placed = [`--vehicle-box=${truth.vehicleBox}`, '--wheels-z=-0.4', '--ground', 'asphalt'];
    const { status, stderr } = run(
      'transform',
      'near.csv',
      '--out',
      'far.csv',
      ...placed,
      '--body',
      'body.obj',
      '--body-cell',
      '0.25',
    );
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
