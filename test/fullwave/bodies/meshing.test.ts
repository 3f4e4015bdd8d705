import { describe, expect, test } from 'vitest';
import { feedPoints } from '../../../fullwave/bodies/antenna.ts';
import { generateCar } from '../../../fullwave/bodies/car.ts';
import { readDrawing } from '../../../fullwave/bodies/files/read.ts';
import { loadSurface, loadSurfaceVehicle } from '../../../fullwave/bodies/load.ts';
import { cornersOf, forEachEdge, meshArea, meshBox, sizeOf, unknownCount } from '../../../fullwave/bodies/mesh.ts';
import { weld } from '../../../fullwave/bodies/meshing/weld.ts';
import { dataPath } from '../../../scenarios/load/builtins.ts';
import { scratchFolder } from '../../cli/run.ts';
import { hasShared, SHARED } from '../../shared.ts';
import { binaryStl, boxTriangles } from '../shapes.ts';
import { codes, saver, survey } from './support.ts';
import { CAD_AXES, farthest, inCadAxes, untidy } from './untidy.ts';

const save = saver(scratchFolder());
const context = { frequencyHz: 150e6 };
const saloon = dataPath('saloon/body.stl.gz');

test('a tidy body keeps its shape and its windows, in even triangles', () => {
  const drawn = weld(readDrawing(saloon, []).mesh);
  const { model, edgeM, warnings } = loadSurface(saloon, context);
  const [before, after] = [survey(drawn), survey(model.mesh)];
  expect(warnings).toEqual([]);
  expect(after).toMatchObject({ pieces: 1, holes: 6, rimM: expect.closeTo(before.rimM, 1) });
  expect(after.worst).toBeGreaterThan(0.3);
  expect(after.longestM).toBeLessThan(1.5 * edgeM);
  expect(Math.max(farthest(model.mesh, drawn), farthest(drawn, model.mesh))).toBeLessThan(0.02);
});

test('an untidy export in other axes and units becomes the same single sheet', () => {
  const car = { shape: 'pickup', length: 5, width: 1.9, height: 1.8 };
  const tidy = loadSurface({ car }, context).model.mesh;
  const file = save(
    'untidy.stl',
    binaryStl(inCadAxes(untidy(generateCar(car), { triangles: 3000, thicknessM: 0.015 }))),
  );
  const { model, warnings } = loadSurface({ file, ...CAD_AXES }, context);
  const [before, after] = [survey(tidy), survey(model.mesh)];
  expect(warnings).toEqual([]);
  expect(after).toMatchObject({ pieces: 1, holes: before.holes });
  expect(after.rimM / before.rimM).toBeCloseTo(1, 1);
  expect(after.worst).toBeGreaterThan(0.3);
  expect(unknownCount(model.mesh)).toBeLessThan(1.2 * unknownCount(tidy));
  expect(Math.max(farthest(model.mesh, tidy), farthest(tidy, model.mesh))).toBeLessThan(0.05);
});

test('solids that touch or pierce each other are joined, thin pillars stay, and what is apart is named', () => {
  const solids = [
    [-2, 2, -0.9, 0.9, 0.2, 0.5],
    [-1, 1, -0.8, 0.8, 1.2, 1.202],
    [-0.9, -0.86, 0, 0.04, 0.45, 1.2],
    [-1.8, 1.8, -0.8, 0.8, 1.4, 1.401],
  ];
  const loaded = loadSurface(save('solids.stl', binaryStl(solids.flatMap(boxTriangles))), context);
  expect(survey(loaded.model.mesh).pieces).toBe(2);
  expect(codes(loaded)).toContain('body-in-pieces');
});

test.runIf(hasShared('the hatchback'))('the hatchback goes through without its glass and interior', () => {
  const spec = { file: `${SHARED}bodies/hybrid_body.obj`, unit: 0.01, nose: '-y', skip: ['windows', 'interior'] };
  const { model, warnings } = loadSurface(spec, context);
  expect(warnings).toEqual([]);
  expect(sizeOf(meshBox(model.mesh))).toEqual([4.62, 2.01, 1.39].map((size) => expect.closeTo(size, 1)));
  expect(survey(model.mesh)).toMatchObject({ pieces: 1, holes: 6 });
  expect(() => loadSurface({ file: spec.file }, context)).toThrow('try --body-unit cm --body-nose=-y');
});

describe('a generated car', () => {
  const car = { length: 2, width: 1, height: 1.1, clearance: 0.25 };
  const mounted = (antenna, more = {}) => loadSurfaceVehicle({ car, antenna, cellSize: 0.25, ...more }, context).model;

  test.each([
    ['sedan', 6],
    ['van', 6],
    ['pickup', 6],
    ['bus', 12],
  ])('as a %s is one sheet with %d windows', (shape, holes) => {
    const mesh = generateCar({ ...car, shape });
    expect(meshBox(mesh)).toEqual([-1, 1, -0.5, 0.5, 0.25, 1.1].map((side) => expect.closeTo(side, 9)));
    expect(survey(mesh)).toMatchObject({ pieces: 1, holes });
  });

  test('carries a quarter-wave strip where it is asked for, on an edge of three triangles', () => {
    const idleAntennas = [{ position: [1, 0.2, 0.4], standoff: 0.1, direction: [0, 0, 1] }];
    const model = mounted({ position: [-0.13, 0.21, 1.12] }, { idleAntennas });
    expect(feedPoints(model)).toEqual([[-0.13, 0.21, 1.1].map((at) => expect.closeTo(at, 2))]);
    expect(meshBox(model.mesh)).toEqual([-1, 1.1, -0.5, 0.5, 0.25, 1.6].map((side) => expect.closeTo(side, 2)));
    expect(model.ports.map(({ impedance }) => impedance.re)).toEqual([0, 50]);
    const junctions = [];
    forEachEdge(model.mesh, (from, to, sharing) => sharing.length === 3 && junctions.push([from, to].sort()));
    expect(junctions.sort()).toEqual(model.ports.map(({ edge }) => [...edge].sort()).sort());
    expect(Math.max(...cornersOf(model.mesh, model.ports[0].triangle).map(([, , z]) => z))).toBeGreaterThan(1.12);
  });

  test.each([
    [{ position: [0, 0, 2] }, /0.9 m from the body/],
    [{ position: [0, 0, 1.1], direction: [1, 0, 0] }, /points along the body/],
    [{ position: [0.7, 0, 0.7], direction: [-1, 0, 0.72], length: 2 }, /runs into the body/],
  ])('refuses the antenna %j', (antenna, cause) => expect(() => mounted(antenna)).toThrow(cause));

  test('as a scale model has the mesh of the full size', () => {
    const [full, small] = [1, 12].map((scale) =>
      loadSurface({ car, cellSize: 0.3 }, { frequencyHz: scale * 150e6, scale }),
    );
    expect(144 * meshArea(small.model.mesh)).toBeCloseTo(meshArea(full.model.mesh), 9);
  });

  test('is refused before it is meshed if it is too large, and doubted if too coarse', () => {
    expect(() => loadSurface({ car }, { frequencyHz: 60e9 })).toThrow(/unknowns.*no memory holds/);
    expect(codes(loadSurface({ car, cellSize: 9 }, context))).toEqual(['mesh-too-coarse']);
  });
});
