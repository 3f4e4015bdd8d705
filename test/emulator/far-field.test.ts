import fc from 'fast-check';
import { expect, test } from 'vitest';
import { abs, complex, sub } from '../../core/complex.ts';
import { DEG, wavenumber, Z0 } from '../../core/constants.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { reflection } from '../../core/grounds/reflection.ts';
import { exactFarField } from '../../emulator/far-field.ts';
import { planeWaveReflection } from '../../emulator/floors/plane-wave.ts';
import { emulateNearField } from '../../emulator/near-field.ts';
import { CLOUD, electric, magnetic, port, worstDb } from './support.ts';

const frequencyHz = 3e8;
const k = wavenumber(frequencyHz);
const upper = regularGrid(10, 90, 30);
const over = (spec, sources, grid = upper) =>
  exactFarField({ sources, frequencyHz, grid, ground: resolveGround(spec, frequencyHz), wheelsZ: -0.4 });

test('upright dipoles give jk·sinθ/4π times Z0·p in Fθ, and minus that times m in Fφ', () => {
  const sources = [electric([0, 0, 0], [0, 0, 2]), magnetic([0, 0, 0], [0, 0, 5])];
  const far = exactFarField({ sources, frequencyHz, grid: { thetaDeg: [30], phiDeg: [70] } });
  const expected = [0, 2 * Z0, 0, -5].map((part) => expect.closeTo((part * k) / (8 * Math.PI), 9));
  expect([...far.values]).toEqual(expected);
});

test('the far field is the limit of the near field', () => {
  const radiusM = (2e6 * Math.PI) / k;
  const near = emulateNearField({ sources: CLOUD, frequencyHz, radiusM, grid: upper });
  const scaled = { values: near.values.map((value) => value * radiusM) };
  expect(worstDb(exactFarField({ sources: CLOUD, frequencyHz, grid: upper }), scaled)).toBeLessThan(-90);
});

test('over metal it is that of the dipoles and their images', () => {
  const sources = [electric([1, 0.5, 0.2], [1, 2, 3]), magnetic([-1, 0, 0.6], [300, 200, 100])];
  const images = [electric([1, 0.5, -1], [-1, -2, 3]), magnetic([-1, 0, -1.4], [300, 200, -100])];
  const both = exactFarField({ sources: [...sources, ...images], frequencyHz, grid: upper });
  expect(worstDb(both, over('pec', sources))).toBeLessThan(-240);
});

test('a ground of air changes nothing, and over any other the field vanishes at the horizon', () => {
  expect(worstDb(exactFarField({ sources: CLOUD, frequencyHz, grid: upper }), over('air', CLOUD))).toBeLessThan(-240);
  expect(abs(port(over('soil', CLOUD), 9, 0, 0))).toBeLessThan(1e-9);
});

test("at Brewster's angle a lossless ground leaves Fθ alone", () => {
  const grid = { thetaDeg: [Math.atan(Math.sqrt(4.61)) / DEG], phiDeg: [20] };
  const [free, grounded] = [exactFarField({ sources: CLOUD, frequencyHz, grid }), over('asphalt', CLOUD, grid)];
  expect(abs(sub(port(free, 0, 0, 0), port(grounded, 0, 0, 0)))).toBeLessThan(1e-9);
  expect(abs(sub(port(free, 0, 0, 1), port(grounded, 0, 0, 1)))).toBeGreaterThan(1);
});

test("the transmission-line reflection agrees with the core's Fresnel recursion, evanescent waves included", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const medium = { permittivity: between(1, 30), conductivity: between(0, 1), permeability: between(0.5, 4) };
  const ground = fc.record({
    layers: fc.array(fc.record({ ...medium, thicknessM: between(0.001, 0.5) }), { maxLength: 3 }),
    base: fc.oneof(fc.constant('pec'), fc.record(medium)),
  });
  fc.assert(
    fc.property(ground, between(0.01, 1), between(-3, -0.01), (each, re, im) => {
      const [ours, theirs] = [
        planeWaveReflection(each, k, complex(re, im)),
        reflection(each, frequencyHz, complex(re, im)),
      ];
      expect(abs(sub(ours.tm, theirs.theta)) + abs(sub(ours.te, theirs.phi))).toBeLessThan(1e-9);
    }),
  );
});

test('what cannot be is refused', () => {
  const asphalt = resolveGround('asphalt', frequencyHz);
  expect(() => over('asphalt', [CLOUD[0], electric([0, 0, -0.5], [0, 0, 1])])).toThrow(
    /sources\[1\].*under the ground/,
  );
  expect(() => over('asphalt', CLOUD, regularGrid(10))).toThrow(/ends at θ = 90°/);
  expect(() => exactFarField({ sources: CLOUD, frequencyHz, ground: asphalt })).toThrow(/needs wheelsZ/);
  expect(() => exactFarField({ sources: CLOUD, frequencyHz: 0 })).toThrow(/frequencyHz/);
  expect(() => exactFarField({ sources: [], frequencyHz })).toThrow(/nothing radiates/);
  expect(() => exactFarField({ sources: [electric([0, 0, 0], [0, 0, Number.NaN])], frequencyHz })).toThrow(/finite/);
  expect(() => emulateNearField({ sources: [electric([4, 0, 0.1], [0, 0, 1])], frequencyHz })).toThrow(
    /outside the sphere/,
  );
});
