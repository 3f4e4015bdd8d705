import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { distance, plus, sphericalFrame, times } from '../../../core/fields/vectors.ts';
import { resolveGround } from '../../../core/grounds/materials.ts';
import { loadBody, loadVehicle } from '../../../fullwave/wires/load.ts';
import { checkMemory } from '../../../fullwave/wires/memory.ts';
import { lengthOf, modelBox } from '../../../fullwave/wires/model.ts';
import { gridSurface } from '../../../fullwave/wires/surface-grid.ts';
import { bodyFiles, bodySpec, fullWaveSpec } from '../../../scenarios/schema/body.ts';
import { scratchFolder } from '../../cli/run.ts';
import { binaryStl, boxTriangles, textStl } from '../shapes.ts';

const folder = scratchFolder();
const BOX = [-1, 1, -0.5, 0.5, 0.25, 1];
const car = { length: 3, width: 1.5, height: 1.4, clearance: 0.3 };
const at = (frequencyHz) => ({ frequencyHz, folder });
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const near = (values) => values.map((value) => expect.closeTo(value, 2));

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return name;
}

/** How many wires meet at each node. */
function degrees(segments) {
  const counts = new Map();
  for (const end of segments.flatMap(({ from, to }) => [from, to])) {
    const key = end.map((part) => Math.round(part * 1e6)).join();
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return [...counts.values()];
}

describe('an STL surface', () => {
  const triangles = boxTriangles(BOX);
  const millimetres = triangles.map((corners) => corners.map((corner) => times(corner, 1000)));

  test.each([
    ['text', { file: 'a.stl' }, textStl(triangles)],
    ['binary', { file: 'b.STL' }, binaryStl(triangles)],
    ['gzipped, under another name', { file: 'c.dat' }, gzipSync(binaryStl(triangles))],
    [
      'UTF-16 with decimal commas',
      { file: 'd.stl' },
      Buffer.from(`\ufeff${textStl(triangles).replaceAll('.', ',')}`, 'utf16le'),
    ],
    ['millimetres', { file: 'e.stl', unit: 0.001 }, textStl(millimetres)],
  ])('as %s becomes a closed grid of λ/8', (_, spec, content) => {
    saved(spec.file, content);
    const { model, warnings } = loadBody(spec, at(149.8e6));
    expect(model.segments.length).toBe(4 * (8 * 4 + 8 * 3 + 4 * 3));
    expect(modelBox(model)).toEqual(near(BOX));
    expect(degrees(model.segments).filter((degree) => degree !== 4)).toEqual(Array(8).fill(3));
    expect(warnings).toEqual([]);
  });

  test('that is curved keeps its shape, with no loose or stubby wire', () => {
    const point = (i, j) => plus(sphericalFrame((i * Math.PI) / 40, (j * Math.PI) / 40)[0], [0, 0, 1.3]);
    const ball = Array.from({ length: 3200 }, (_, n) => [n % 40, Math.floor(n / 40)]).flatMap(([i, j]) => [
      [point(i, j), point(i + 1, j), point(i + 1, j + 1)],
      [point(i, j), point(i + 1, j + 1), point(i, j + 1)],
    ]);
    const segments = gridSurface(ball, 0.2);
    const misses = segments.map(({ from }) => Math.abs(distance(from, [0, 0, 1.3]) - 1));
    expect(Math.max(...misses)).toBeLessThan(0.07);
    expect(misses.reduce((total, miss) => total + miss) / misses.length).toBeLessThan(0.02);
    expect(Math.min(...degrees(segments))).toBeGreaterThan(1);
    expect(Math.min(...segments.map((segment) => lengthOf(segment) / segment.radiusM))).toBeGreaterThan(2);
  });

  test('on wheels keeps its underside at the right height, and is not joined to the road', () => {
    const wheels = [-0.8, 0.6].flatMap((x) =>
      [-0.5, 0.4].flatMap((y) => boxTriangles([x, x + 0.2, y, y + 0.1, 0, 0.3])),
    );
    const body = loadBody({ file: saved('wheels.stl', textStl([...wheels, ...triangles])), cellSize: 0.1 }, at(300e6));
    const middle = body.model.segments.filter(({ from }) => Math.abs(from[0]) < 0.3);
    expect(modelBox({ segments: middle })[4]).toBeCloseTo(0.25, 3);
    expect(modelBox(body.model)[4]).toBeGreaterThan(0.01);
  });

  test.each([
    ['in millimetres', textStl(millimetres), /2000 m long.*unit/],
    ['cut short', textStl(triangles).slice(0, 400), /cut short|line \d+/],
    ['binary and cut short', binaryStl(triangles).subarray(0, 400), /announces 12 triangles and holds 6/],
    ['empty', 'solid a\nendsolid a', /no triangles/],
    ['with a word for a number', textStl(triangles).replace('0.25', 'nan'), /line 4/],
    ['about its own centre', textStl(boxTriangles([-1, 1, -0.5, 0.5, -0.4, 0.4])), /0.4 m below the ground/],
    ['lying on the road', textStl(boxTriangles([-1, 1, -0.5, 0.5, 0, 0.8])), /lies on the ground/],
  ])('%s is refused', (_, content, cause) => {
    const load = () => loadBody(saved('bad.stl', content), at(150e6));
    expect(load).toThrow(cause);
    expect(load).toThrow('bad.stl');
  });
});

describe('a generated car', () => {
  test.each(['sedan', 'van'])('as a %s has its dimensions and no loose end', (shape) => {
    const { model, warnings } = loadBody({ car: { ...car, shape }, offset: [0.1, 0, 0] }, at(150e6));
    expect(modelBox(model)).toEqual(near([-1.4, 1.6, -0.75, 0.75, 0.3, 1.4]));
    expect(Math.min(...degrees(model.segments))).toBe(2);
    expect(warnings).toEqual([]);
  });

  test('carries a quarter-wave monopole that points out of the body', () => {
    const reach = (position) => modelBox(loadVehicle({ car, antenna: { position } }, at(150e6)).model);
    expect(reach([0, 0, 1.4])[5]).toBeCloseTo(1.9, 2);
    expect(reach([1.5, 0, 0.5])[1]).toBeCloseTo(2, 2);
  });

  test.each([
    [{ position: [0, 0, 2.5] }, /1.1 m from the car/],
    [{ position: [0, 0, 1.4], direction: [1, 0, 0] }, /along the body/],
    [{ position: [0, 0, 0.9], length: 1 }, /runs into the body/],
    [{ position: [0, 0, 0.3] }, /below the ground/],
  ])('refuses the antenna %j', (antenna, cause) =>
    expect(() => loadVehicle({ car, antenna }, at(150e6))).toThrow(cause),
  );
});

describe('the mesh', () => {
  const over = (name, frequencyHz) =>
    loadBody({ car, cellSize: 0.25 }, at(frequencyHz), [resolveGround(name, frequencyHz)]);

  test('is doubted when too coarse', () => {
    expect(codes(over('asphalt', 240e6))).toEqual([]);
    expect(codes(over('pec', 300e6))).toEqual(['mesh-too-coarse']);
    expect(codes(over('asphalt', 80e6))).toEqual([]);
    expect(codes(over('pec', 80e6))).toEqual([]);
  });

  test('is judged by its cells, not by its segments', () => {
    const ladder = 'GW 1 5 0 0 1 0 1 1 .01\nGW 2 5 0 0 1 1 0 1 .01\nGW 3 5 0 1 1 1 1 1 .01\nGM 0 3 0 0 0 1 0 0';
    expect(codes(loadBody(saved('ladder.nec', ladder), at(150e6)))).toEqual(['mesh-too-coarse']);
  });

  test('has overlong segments divided and repeated ones dropped', () => {
    const body = loadBody(saved('twice.nec', 'GW 1 1 0 0 1 1 0 1 .01\nGX 1 010\nGW 3 1 1 1 1 1 1 1 .01'), at(150e6));
    expect(codes(body)).toContain('duplicate-wires');
    expect(body.model.segments.map(lengthOf)).toEqual(near([1 / 3, 1 / 3, 1 / 3]));
  });

  test('is refused when its matrix would not fit', () => {
    expect(() => checkMemory('car.nec', 7900, 1e9)).not.toThrow();
    expect(() => checkMemory('car.nec', 8000, 1e9)).toThrow(/car.nec would not fit in memory.*1.02 GB/);
    for (const body of [{ car }, saved('big.stl', textStl(boxTriangles(BOX)))]) {
      expect(() => loadBody(body, at(28e9))).toThrow('would not fit in memory');
    }
  });
});

test('the scenario keys take units, and refuse what contradicts itself', () => {
  const body = bodySpec.parse({ file: 'a.stl', unit: 'mm', offset: ['5 cm', 0, 0] });
  expect(body).toEqual({ file: 'a.stl', unit: 0.001, offset: [0.05, 0, 0] });
  expect(bodyFiles(body)).toEqual([{ key: ['file'], name: 'a.stl' }]);
  expect(bodySpec.safeParse({ file: 'a.stl', car }).success).toBe(false);
  expect(fullWaveSpec.safeParse({ car }).success).toBe(false);
  expect(fullWaveSpec.safeParse({ deck: 'a.nec', cellSize: 0.1 }).success).toBe(false);
});
