import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { regularGrid } from '../../../core/fields/grid.ts';
import { turnFor } from '../../../fullwave/bodies/axes.ts';
import { generateCar } from '../../../fullwave/bodies/car.ts';
import { readDrawing } from '../../../fullwave/bodies/files/read.ts';
import { loadSurface } from '../../../fullwave/bodies/load.ts';
import { meshBox } from '../../../fullwave/bodies/mesh.ts';
import { placementWarnings } from '../../../fullwave/bodies/placement.ts';
import { wrongPosture } from '../../../fullwave/bodies/posture.ts';
import { solveFullWave } from '../../../fullwave/solve.ts';
import { AXES, CAR_SHAPES } from '../../../fullwave/specs.ts';
import { dataPath } from '../../../scenarios/load/builtins.ts';
import { bodySpec, fullWaveSpec } from '../../../scenarios/schema/body.ts';
import { scratchFolder } from '../../cli/run.ts';
import { binaryStl, boxTriangles } from '../shapes.ts';
import { codes, faultFile, saver } from './support.ts';

const save = saver(scratchFolder());
const load = (spec) => loadSurface({ cellSize: 0.35, ...spec }, { frequencyHz: 150e6 });
const postures = AXES.flatMap((up) => AXES.filter((nose) => nose.at(-1) !== up.at(-1)).map((nose) => ({ up, nose })));

test('every choice of axes turns, and none mirrors', () => {
  for (const { up, nose } of postures) {
    const [[a, b, c], [d, e, f], [g, h, i]] = [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ].map(turnFor(up, nose));
    expect(a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)).toBe(1);
  }
  expect(() => turnFor('x', '-x')).toThrow('lie along one axis');
});

test('the saloon is told its right axes from each of the 24 ways to stand', () => {
  const { mesh } = readDrawing(dataPath('saloon/body.stl.gz'), []);
  for (const { up, nose } of postures) {
    const flags = [up !== 'z' && '--body-up=z', nose !== 'x' && '--body-nose=x'].filter(Boolean).join(' ');
    expect(wrongPosture(mesh, { up, nose })?.flags ?? '').toBe(flags);
  }
});

test.each(CAR_SHAPES)('a %s that stands right is not doubted', (shape) => {
  expect(wrongPosture(generateCar({ shape, length: 5, width: 2, height: 2.2 }), {})).toBeUndefined();
});

describe('a box drawn with y up', () => {
  const file = save('y-up.stl', faultFile('stl-y-up.stl'));

  test('is told the flag, also when it has been raised', () => {
    expect(() => load({ file })).toThrow(/seems to lie on its side.*try --body-up=y$/);
    expect(load({ file, offset: [0, 0, 0.75] }).warnings[0].message).toContain('give --body-up=y');
  });

  test('stands upright with it', () => {
    const loaded = load({ file, up: 'y' });
    expect(meshBox(loaded.model.mesh)).toEqual([-1, 1, -0.5, 0.5, 0.25, 0.65].map((side) => expect.closeTo(side, 9)));
    expect(codes(loaded)).toEqual([]);
  });

  test.each([
    [{ unit: 1e-3 }, /0.002 m long.*try --body-unit m/],
    [{ offset: [0, 0, -0.4] }, /0.15 m below the ground.*--body-offset/],
    [{ offset: [0, 0, -0.25] }, /lies on the ground/],
  ])('is refused with %j', (more, cause) => expect(() => load({ file, up: 'y', ...more })).toThrow(cause));
});

test('a speck far away is not taken for the size of the body, and rods that are lost are named', () => {
  const speck = [
    [0, 0, -90],
    [0.01, 0, -90],
    [0, 0.01, -90],
  ];
  const file = save('speck.stl', binaryStl([...boxTriangles([-1, 1, -0.5, 0.5, 0.25, 0.65]), speck]));
  expect(codes(load({ file }))).toEqual(['body-specks']);
  const rods = [-0.8, -0.4, 0.4, 0.8].map((y) => [-2, 2, y, y + 0.003, 1, 1.003]);
  const cage = save('cage.stl', binaryStl([[-0.3, 0.3, -0.2, 0.2, 0.3, 0.4], ...rods].flatMap(boxTriangles)));
  expect(codes(load({ file: cage }))).toContain('body-too-thin');
});

describe('against the vehicle box', () => {
  const range = { vehicleBox: [-2.3, 2.3, -1, 1, -0.25, 1.3], wheelsZ: -0.4, radiusM: 4 };
  const advice = (box, spec = {}) => placementWarnings('car.stl', box, spec, range)[0]?.message;

  test('a body gets the flag that would bring it in', () => {
    expect(advice([-2.2, 2.2, -0.9, 0.9, -0.2, 1])).toBeUndefined();
    expect(advice([-1.2, 3.2, -0.9, 0.9, -0.2, 1], { offset: [0.5, 0, 0] })).toContain('--body-offset=-0.5,0,0');
    expect(advice([-0.9, 0.9, -2.2, 2.2, -0.2, 1])).toContain('--body-nose');
    expect(advice([-0.22, 0.22, -0.09, 0.09, -0.38, -0.26], { unit: 1e-3 })).toContain('--body-unit cm');
    expect(() => advice([-7.2, 7.2, -3, 3, 0.2, 4])).toThrow(/does not fit within the probes.*--body-unit ft/);
  });
});

test('a deck whose floor is at z = 0 takes the offset that it is advised', async () => {
  const deck = save('floor.nec', readFileSync(new URL('../../data/decks/floor-at-zero.nec', import.meta.url)));
  const options = { frequencyHz: 150e6, grid: regularGrid(30, 90), farStepDeg: 30, solver: { cacheDir: false } };
  await expect(solveFullWave({ deck }, options)).rejects.toThrow('offset');
  const { vehicleBox } = await solveFullWave(fullWaveSpec.parse({ deck, offset: [0, 0, '20 cm'] }), options);
  expect(vehicleBox[4]).toBeCloseTo(-0.2, 9);
});

test('the scenario keys take units, and refuse what contradicts itself', () => {
  const [car, antenna] = [{ length: 3, width: 1.5, height: 1.4 }, { position: [0, 0, 1.4] }];
  const body = { file: 'car.obj', unit: 'mm', up: 'y', nose: '-z', skip: ['glass'] };
  expect(fullWaveSpec.parse({ body, antenna }).body).toEqual({ ...body, unit: 0.001 });
  for (const spec of [{ car }, { car, body, antenna }, { deck: 'a.nec', antenna }, { car, antenna, offset: [0, 0, 1] }])
    expect(fullWaveSpec.safeParse(spec).success).toBe(false);
  expect(bodySpec.safeParse({ car, up: 'y' }).success).toBe(false);
});
