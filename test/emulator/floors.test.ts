import { expect, test } from 'vitest';
import { abs, add, complex, div, mul, polar, scale, sub } from '../../core/complex.ts';
import { wavenumber } from '../../core/constants.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { exactFarField } from '../../emulator/far-field.ts';
import { besselJ01 } from '../../emulator/floors/bessel.ts';
import { sommerfeldFloor } from '../../emulator/floors/sommerfeld-floor.ts';
import { emulateNearField } from '../../emulator/near-field.ts';
import { probeAt } from '../../emulator/probe.ts';
import { CLOUD, COARSE, electric, magnetic, port, worstDb } from './support.ts';

const frequencyHz = 2e8;
const k = wavenumber(frequencyHz);
const over = (spec, options = {}) =>
  emulateNearField({
    sources: CLOUD,
    frequencyHz,
    grid: COARSE,
    floor: spec && resolveGround(spec, frequencyHz),
    wheelsZ: -0.4,
    ...options,
  });

test("J0 and J1 agree with Bessel's integral on both sides of the change of method", () => {
  for (const [x, y] of [
    [0, 0],
    [0.3, 0.3],
    [7, 3],
    [11.9, 1],
    [12.1, 1],
    [150, 3],
  ]) {
    const out = new Float64Array(4);
    besselJ01(x, y, out);
    for (const n of [0, 1]) {
      const angles = Array.from({ length: 400 }, (_, i) => (i * Math.PI) / 200);
      const mean = angles.map((t) => polar(Math.exp(-y * Math.sin(t)) / 400, x * Math.sin(t) - n * t)).reduce(add);
      expect(abs(sub(mean, complex(out[2 * n], out[2 * n + 1])))).toBeLessThan(1e-10);
    }
  }
});

test('probes under the floor are left out, and one that lies on it stays', () => {
  expect(over('pec', { grid: regularGrid(1, 110, 90) }).grid.thetaDeg.at(-1)).toBe(95);
  const hemisphere = over('pec', { sources: [electric([1, 0, 0.5], [1, 1, 1])], wheelsZ: 0 });
  expect(hemisphere.grid.thetaDeg.at(-1)).toBe(90);
  expect(abs(port(hemisphere, 9, 2, 1))).toBeLessThan(1e-12);
  expect(hemisphere.metadata).toEqual({ floor: 'pec' });
});

test('a floor of air changes nothing', () => {
  const grid = regularGrid(10, 90, 30);
  expect(worstDb(over(undefined, { grid }), over('air', { grid }))).toBeLessThan(-200);
});

test('a very good conductor is metal, for E and H, with source and probe on the floor', () => {
  const sources = [
    electric([2, 0, 0], [1, 0, 1]),
    magnetic([0, 1, 0], [300, 0, 300]),
    electric([0, 0, 0.5], [1, 1, 0]),
  ];
  const options = { sources, wheelsZ: 0, probe: probeAt({ pattern: 'huygens' }, frequencyHz) };
  expect(worstDb(over('pec', options), over('1,1e14', options))).toBeLessThan(-95);
});

test('metal under a layer of air is metal lower down', () => {
  const grid = regularGrid(10, 90, 30);
  expect(worstDb(over('pec', { grid, wheelsZ: -0.7 }), over('air:30cm/pec', { grid }))).toBeLessThan(-95);
});

test('a layer of the material below it is no layer', () => {
  expect(worstDb(over('soil'), over('soil:10cm/soil'))).toBeLessThan(-100);
});

test("a static dipole over a dielectric has Kelvin's image, (ε − 1)/(ε + 1) of that in metal", () => {
  const options = { sources: [electric([1.5, 0, -0.3], [1, 0.5, 1])], frequencyHz: 1e3, grid: regularGrid(10, 90, 30) };
  const [free, metal] = [over(undefined, options), over('pec', options)];
  const kelvin = { values: free.values.map((value, at) => value + 0.6 * (metal.values[at] - value)) };
  expect(worstDb(kelvin, over('4,0', options))).toBeLessThan(-95);
});

test.each(['asphalt', 'asphalt:20cm/soil', '3,0.01,2'])(
  'far from the sources the field over %s is the pattern',
  (spec) => {
    const sources = [electric([0.1, 0, 0], [1, 0.5, 1]), magnetic([0, 0.1, 0.1], [100, 300, 200])];
    const grid = regularGrid(15, 60, 60);
    const far = exactFarField({ sources, frequencyHz, grid, ground: resolveGround(spec, frequencyHz), wheelsZ: -0.4 });
    const errors = [20, 80].map((wavelengths) => {
      const radiusM = (wavelengths * 2 * Math.PI) / k;
      return worstDb(far, { values: over(spec, { sources, grid, radiusM }).values.map((value) => value * radiusM) });
    });
    expect(errors[1]).toBeLessThan(-40);
    expect(errors[0] - errors[1]).toBeCloseTo(12, 0);
  },
);

test('along a coated metal floor the guided wave has the speed that its dispersion relation gives', () => {
  const [permittivity, thickness] = [4, 0.15];
  // The lowest TM mode: ε·α = q·tan(q·d), with α² + q² = (ε − 1)·k².
  let [low, high] = [0, Math.sqrt(permittivity - 1) * k];
  const decayOf = (q) => Math.sqrt((permittivity - 1) * k * k - q * q);
  for (let i = 0; i < 60; i++) {
    const q = (low + high) / 2;
    [low, high] = q * Math.tan(q * thickness) < permittivity * decayOf(q) ? [q, high] : [low, q];
  }
  const beta = Math.hypot(k, decayOf(low));
  const dipole = { kind: 'electric', position: [0, 0, 0.02], moment: [complex(0), complex(0), complex(1)] };
  const [points, field] = [Float64Array.of(12, 13, 0, 0, 0.02, 0.02), new Float64Array(12)];
  const floor = sommerfeldFloor(resolveGround(`${permittivity},0:${thickness}/pec`, frequencyHz), 0, k);
  floor.reflection([dipole], [points])(points, field);
  // The direct wave, which the reflection cancels at grazing.
  const direct = (rho) => mul(polar(k / (4 * Math.PI * rho), -k * rho - Math.PI / 2), complex(1, -1 / (k * rho)));
  const [near, far] = [0, 1].map((i) => add(complex(field[8 + i], field[10 + i]), direct(points[i])));
  expect(abs(sub(scale(div(far, near), Math.sqrt(13 / 12)), polar(1, -beta)))).toBeLessThan(0.01);
});

test('a table that would take hours is refused', () => {
  const options = { sources: [electric([3.999, 0, 0], [0, 0, 1])], wheelsZ: 0, grid: regularGrid(30, 90) };
  expect(() => over('asphalt', options)).toThrow(/too fine to integrate/);
});
