import { describe, expect, test, vi } from 'vitest';
import { mieErrorDb } from '../../../bench/coupling/sphere.ts';
import { abs, complex, div, sub } from '../../../core/complex.ts';
import { DEG, Z0 } from '../../../core/constants.ts';
import { samplePower } from '../../../core/fields/field.ts';
import { regularGrid } from '../../../core/fields/grid.ts';
import { resolveGround } from '../../../core/grounds/materials.ts';
import { exactFarField } from '../../../emulator/far-field.ts';
import { sommerfeldFloor } from '../../../emulator/floors/sommerfeld-floor.ts';
import { sourceEmitters } from '../../../emulator/sources/source.ts';
import { checkUnknowns, matrixBytes, mostUnknowns } from '../../../fullwave/surface/limits.ts';
import { solveSurface } from '../../../fullwave/surface/solve.ts';
import { scratchFolder } from '../../cli/run.ts';

const frequencyHz = 299_792_458;
const solver = { cacheDir: false };

/** A level plate of square cells of 8 cm, with two upright strips of three cells on it. */
function plate(height, [long, wide] = [8, 5]) {
  const [vertices, triangles, known] = [[], [], new Map()];
  const node = (i, j, k) => {
    if (!known.has(`${i} ${j} ${k}`))
      known.set(`${i} ${j} ${k}`, vertices.push([0.08 * i, 0.08 * j, height + 0.08 * k]) - 1);
    return known.get(`${i} ${j} ${k}`);
  };
  const quad = (a, b, c, d) => triangles.push([a, b, c], [a, c, d]);
  for (let i = 0; i < long; i++) {
    for (let j = 0; j < wide; j++) quad(node(i, j, 0), node(i + 1, j, 0), node(i + 1, j + 1, 0), node(i, j + 1, 0));
  }
  const ports = [1, 6].map((i, port) => {
    const [triangle, j] = [triangles.length, 1 + port];
    for (let k = 0; k < 3; k++) quad(node(i, j, k), node(i, j + 1, k), node(i, j + 1, k + 1), node(i, j, k + 1));
    const edge = [node(i, j, 0), node(i, j + 1, 0)];
    return { edge, triangle, impedance: complex(50, 20 * port), voltage: port ? undefined : complex(1) };
  });
  const mesh = { vertices: Float64Array.from(vertices.flat()), triangles: Uint32Array.from(triangles.flat()) };
  return { name: 'plate', mesh, ports };
}

const solve = async (model, ground, more) =>
  (
    await solveSurface(model, { frequencyHz, ground: ground && resolveGround(ground, frequencyHz), solver, ...more })
  )[0];
const apart = (a, b) => abs(sub(a, b)) / abs(b);
const impedance = ({ ports }) => div(complex(1), ports[0].current);

test("a sphere scatters as Mie's series says", async () => {
  expect(await mieErrorDb(4, 14)).toBeLessThan(-45);
});

test.each([undefined, 'pec'])('the power that the ports leave is radiated (ground: %s)', async (name) => {
  const { ports, sources } = await solve(plate(0.2), name);
  const grid = regularGrid(1, name ? 90 : 180, 15);
  const ground = name && resolveGround(name, frequencyHz);
  const { values } = exactFarField({ sources: sources(0), frequencyHz, grid, ground, wheelsZ: 0 });
  let radiated = 0;
  for (const [row, theta] of grid.thetaDeg.entries()) {
    const area = Math.sin(theta * DEG) * DEG * 15 * DEG * (name && theta === 90 ? 0.5 : 1);
    for (let column = 0; column < 24; column++) radiated += (area * samplePower(values, 24 * row + column)) / (2 * Z0);
  }
  expect(ports[1].lostW).toBeGreaterThan(0.01 * radiated);
  expect(ports.reduce((sum, { suppliedW, lostW }) => sum + suppliedW - lostW, 0) / radiated).toBeCloseTo(1, 3);
});

test('two ports are reciprocal, across tiles of the matrix', async () => {
  const ground = resolveGround('soil', frequencyHz);
  const drives = [[complex(1)], [undefined, complex(1)]];
  const [first, second] = await solveSurface(plate(0.2, [12, 7]), { frequencyHz, ground, drives, solver });
  expect(first.unknowns).toBeGreaterThan(192);
  expect(apart(first.ports[1].current, second.ports[0].current)).toBeLessThan(1e-4);
});

describe('the ground', () => {
  test('tends to metal as it conducts better', async () => {
    const [free, metal, good] = await Promise.all([undefined, 'pec', '1,1e5'].map((name) => solve(plate(0.1), name)));
    const change = abs(sub(impedance(metal), impedance(free)));
    expect(abs(sub(impedance(good), impedance(metal)))).toBeLessThan(0.01 * change);
  });

  test('of metal is the mirror image, also where that is nearer than an edge is long', async () => {
    const model = plate(0.01);
    const { vertices, triangles } = model.mesh;
    const count = vertices.length / 3;
    const mirrored = {
      ...model,
      mesh: {
        vertices: Float64Array.of(...vertices, ...vertices.map((part, i) => (i % 3 === 2 ? -part : part))),
        triangles: Uint32Array.of(...triangles, ...triangles.map((vertex) => vertex + count)),
      },
      ports: model.ports.concat(
        model.ports.map(({ edge, triangle, impedance, voltage }) => ({
          edge: edge.map((vertex) => vertex + count),
          triangle: triangle + triangles.length / 3,
          impedance,
          voltage: voltage && complex(-1),
        })),
      ),
    };
    expect(apart(impedance(await solve(model, 'pec')), impedance(await solve(mirrored)))).toBeLessThan(2e-3);
  });

  // By the compensation theorem, the feed current changes by the reaction of the free currents with the others' echo.
  test.each(['asphalt', 'soil', 'asphalt:12cm/pec'])(
    "of %s echoes as the emulator's Sommerfeld code says",
    async (name) => {
      const [free, over] = [await solve(plate(0.2)), await solve(plate(0.2), name)];
      const dipoles = free.sources(0);
      const points = Float64Array.from([0, 1, 2].flatMap((axis) => dipoles.map(({ position }) => position[axis])));
      const emitters = over.sources(0).flatMap((source) => sourceEmitters(source, 2 * Math.PI));
      const echo = new Float64Array(2 * points.length);
      sommerfeldFloor(resolveGround(name, frequencyHz), 0, 2 * Math.PI).reflection(emitters, [points])(points, echo);
      const reaction = { re: 0, im: 0 };
      for (const [i, { moment }] of dipoles.entries()) {
        for (const [axis, { re, im }] of moment.entries()) {
          const [fieldRe, fieldIm] = [0, 1].map((part) => echo[(2 * axis + part) * dipoles.length + i]);
          reaction.re += re * fieldRe - im * fieldIm;
          reaction.im += re * fieldIm + im * fieldRe;
        }
      }
      expect(apart(sub(over.ports[0].current, free.ports[0].current), reaction)).toBeLessThan(0.01);
    },
  );
});

describe('long work', () => {
  const large = (height) => plate(height, [20, 11]);

  test('gives the same numbers on any number of threads', async () => {
    const on = async (threads) => {
      // The factor that is kept in memory would serve the second run, so each has a solver of its own.
      const { solveSurface } = await import('../../../fullwave/surface/solve.ts');
      vi.resetModules();
      const told = [];
      const [{ sources }] = await solveSurface(large(0.2), {
        frequencyHz,
        solver: { ...solver, threads, onProgress: (message) => told.push(message) },
      });
      expect(told[0]).toMatch(/^solving plate in free space, 6\d\d unknowns$/);
      return sources(0);
    };
    expect(await on(1)).toEqual(await on(3));
  });

  test('ends at an abort', async () => {
    const controller = new AbortController();
    const onProgress = () => setTimeout(() => controller.abort(new Error('stopped')), 5);
    const stopped = solve(large(0.3), undefined, { solver: { ...solver, signal: controller.signal, onProgress } });
    await expect(stopped).rejects.toThrow('stopped');
  });

  test('is kept by its content', async () => {
    const [cacheDir, told] = [scratchFolder(), []];
    const run = async (height) => {
      vi.resetModules();
      const { solveSurface } = await import('../../../fullwave/surface/solve.ts');
      const solver = { cacheDir, onProgress: (message) => told.push(message) };
      return (await solveSurface(plate(height), { frequencyHz, solver }))[0].ports;
    };
    expect(await run(0.4)).toEqual(await run(0.4));
    expect(told).toHaveLength(1);
    await run(0.5);
    expect(told).toHaveLength(2);
  });
});

describe('is refused', () => {
  test('a mesh past the memory, with the highest frequency that fits', () => {
    expect(matrixBytes(mostUnknowns(2e9))).toBeLessThanOrEqual(1.6e9);
    expect(() => checkUnknowns('car', mostUnknowns(2e9), 2e9, 2e9)).not.toThrow();
    expect(() => checkUnknowns('car', 4 * mostUnknowns(2e9), 2e9, 2e9)).toThrow(/at 2 GHz.*that fits is 1 GHz/);
  });

  const model = plate(0.2);
  const withMore = (...corners) => ({
    ...model,
    mesh: { ...model.mesh, triangles: Uint32Array.of(...model.mesh.triangles, ...corners) },
  });
  test.each([
    ['under the ground', plate(-0.1), {}],
    ['has no area', withMore(0, 1, 1), {}],
    ['is there twice', withMore(2, 1, 0), {}],
    ['port 2 needs an edge of its own', { ...model, ports: [model.ports[0], model.ports[0]] }, {}],
    ['too short for the solver at 1 MHz', model, { frequencyHz: 1e6 }],
  ])('a model that says "%s"', async (message, bad, more) => {
    await expect(solve(bad, 'pec', more)).rejects.toThrow(message);
  });
});
