import { describe, expect, test } from 'vitest';
import { abs, add, complex, div, mul, polar, scale, sub } from '../../core/complex.ts';
import { DEG, wavenumber, Z0 } from '../../core/constants.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { analyze } from '../../core/waves/analysis.ts';
import { exactFarField } from '../../emulator/far-field.ts';
import { emulateNearField } from '../../emulator/near-field.ts';
import { probeAt } from '../../emulator/probe.ts';
import { lattice } from '../../emulator/sources/array.ts';
import { dipoleCloud } from '../../emulator/sources/cloud.ts';
import { placeSources, sourceBox } from '../../emulator/sources/source.ts';
import { CAR, COARSE, electric, magnetic, port, worstDb } from './support.ts';

const frequencyHz = 3e8;
const k = wavenumber(frequencyHz);
const wavelength = (2 * Math.PI) / k;
const far = (sources, grid = COARSE, options = {}) => exactFarField({ sources, frequencyHz, grid, ...options });
const near = (sources, options = {}) => emulateNearField({ sources, frequencyHz, grid: COARSE, ...options });
const floorOf = (spec) => ({ floor: resolveGround(spec, frequencyHz), wheelsZ: -0.4 });

describe('wires', () => {
  const wire = (wavelengths) => ({ type: 'wire-dipole', position: [0, 0, 0], length: wavelengths * wavelength });

  test.each([0.5, 1, 3.3])('a dipole of %d λ has the pattern [cos(kh·cosθ) − cos kh]/sinθ', (wavelengths) => {
    const [pattern, kh] = [far([wire(wavelengths)]), Math.PI * wavelengths];
    for (let row = 1; row < 12; row++) {
      const theta = 10 * row * DEG;
      const expected = ((Z0 / (2 * Math.PI)) * (Math.cos(kh * Math.cos(theta)) - Math.cos(kh))) / Math.sin(theta);
      expect(abs(sub(port(pattern, row, 1, 0), complex(0, expected)))).toBeLessThan(1e-6);
    }
  });

  test('its near field is three spherical waves, from its ends and its feed', () => {
    const [half, rho] = [0.7 * wavelength, 1.3];
    const wave = (r) => polar(1 / r, -k * r);
    const ez = mul(
      complex(0, -Z0 / (2 * Math.PI)),
      sub(wave(Math.hypot(rho, half)), scale(wave(rho), Math.cos(k * half))),
    );
    expect(abs(add(port(near([wire(1.4)], { radiusM: rho }), 9, 0, 0), ez))).toBeLessThan(1e-6 * abs(ez));
  });

  test('a short one is a point dipole of half its current times its length', () => {
    const short = { ...wire(1e-3), axis: [3, 0, 4], current: 2 };
    const moment = [0.6, 0, 0.8].map((part) => part * short.length);
    expect(worstDb(far([electric([0, 0, 0], moment)]), far([short]))).toBeLessThan(-100);
  });

  test('a monopole on a metal floor is a dipole of twice its length', () => {
    const position = [1, 0.5, -0.4];
    const standing = near([{ type: 'monopole', position, length: wavelength / 4 }], floorOf('pec'));
    expect(worstDb(near([{ ...wire(0.5), position }], { grid: standing.grid }), standing)).toBeLessThan(-200);
  });

  test('an end that leaves the sphere or enters the floor is refused', () => {
    expect(() => near([wire(1)], floorOf('pec'))).toThrow(/sources\[0\].*under the ground/);
    expect(() => near([wire(9)])).toThrow(/sources\[0\].*outside the sphere/);
  });
});

test('a Huygens source has the pattern (1 + cosψ)/2', () => {
  const source = { type: 'huygens', position: [0, 0, 0], direction: [0, 0, 2], moment: [1, 0, 0] };
  const pattern = far([source], regularGrid(30));
  for (const [row, theta] of pattern.grid.thetaDeg.entries()) {
    const level = Math.hypot(abs(port(pattern, row, 2, 0)), abs(port(pattern, row, 2, 1)));
    expect(level).toBeCloseTo(((k * Z0) / (4 * Math.PI)) * (1 + Math.cos(theta * DEG)), 9);
  }
  expect(() => far([{ ...source, moment: [1, 0, 1] }])).toThrow(/right angles/);
});

test("an array's pattern is its element's times the array factor, steered", () => {
  const element = magnetic([0, 0, 0], [0, 0, 1]);
  const array = {
    type: 'array',
    position: [0, 0, 0],
    element,
    offsets: lattice([1, 1, 5], [0, 0, 0.4]),
    steer: [65, 0],
  };
  const [one, all] = [far([element]), far([array])];
  for (let row = 1; row < 12; row++) {
    const half = 0.2 * k * (Math.cos(10 * row * DEG) - Math.cos(65 * DEG));
    const factor = div(port(all, row, 0, 1), port(one, row, 0, 1));
    expect(abs(sub(factor, complex(Math.sin(5 * half) / Math.sin(half))))).toBeLessThan(1e-10);
  }
  const second = far([{ ...array, steer: undefined, weights: [0, 3, 0, 0, 0] }]);
  expect(worstDb(far([magnetic([0, 0, -0.4], [0, 0, 3])]), second)).toBeLessThan(-250);
});

test('a cloud repeats for its seed, and fills its box with both kinds', () => {
  const cloud = dipoleCloud(CAR, 400, 7);
  expect(dipoleCloud(CAR, 400, 7)).toEqual(cloud);
  expect(dipoleCloud(CAR, 400, 8)).not.toEqual(cloud);
  expect(new Set(cloud.map(({ type }) => type)).size).toBe(2);
  for (const [i, side] of sourceBox(cloud).entries()) {
    expect(side / CAR[i]).toBeLessThanOrEqual(1);
    expect(side / CAR[i]).toBeGreaterThan(0.9);
  }
});

const wavesOf = (sources, order) => analyze(far(sources, regularGrid(5)), order);

describe('spherical waves', () => {
  const antenna = [electric([0.1, 0.2, -0.1], [1, 2, complex(0, 3)]), magnetic([-0.2, 0, 0.1], [300, 0, -200])];
  const waves = wavesOf(antenna, 16);
  // A quarter turn about x and then about z takes x to y, y to z and z to x.
  const source = { type: 'spherical-waves', waves, position: [1.5, -0.5, 0.1], rotation: [90, 0, 90] };
  const cycled = ([x, y, z]) => [z, x, y];
  const same = placeSources(
    antenna.map((dipole) => ({ ...dipole, position: cycled(dipole.position), moment: cycled(dipole.moment) })),
    { offset: source.position },
  );

  test('placed and turned, they radiate as the dipoles they came from', () => {
    expect(worstDb(far(same), far([source]))).toBeLessThan(-200);
    const probe = probeAt({ pattern: 'huygens' }, frequencyHz);
    expect(worstDb(near(same, { probe }), near([source], { probe }))).toBeLessThan(-170);
  });

  test.each([
    ['pec', -170],
    ['asphalt', -80],
  ])('over %s too', (spec, limitDb) => {
    expect(worstDb(near(same, floorOf(spec)), near([source], floorOf(spec)))).toBeLessThan(limitDb);
  });

  test('a vehicle whose sphere reaches under the floor stands on it', () => {
    const vehicle = dipoleCloud([-1, 1, -0.5, 0.5, -0.2, 0.5], 10);
    const expanded = [{ type: 'spherical-waves', waves: wavesOf(vehicle, 22) }];
    expect(worstDb(near(vehicle, floorOf('soil')), near(expanded, floorOf('soil')))).toBeLessThan(-60);
  });

  test('orders that hold only rounding are not carried into the near field', () => {
    const round = (values) => values.map((value) => Number(value.toFixed(4)) + 1e-5);
    const padded = wavesOf(antenna, 35);
    const rounded = { ...padded, te: round(padded.te), tm: round(padded.tm) };
    expect(worstDb(near(same), near([{ ...source, waves: rounded }]))).toBeLessThan(-90);
  });

  test('they are refused at another frequency, too near the probes, or from under the floor', () => {
    expect(() => near([source], { frequencyHz: 4e8 })).toThrow(/for 300 MHz, not 400 MHz/);
    expect(() => near([{ ...source, position: [3.9, 0, 0] }])).toThrow(/sphere of probes comes within 0.1 m/);
    const buried = [{ type: 'spherical-waves', waves: wavesOf([electric([0, 0, -1.2], [1, 0, 1])], 20) }];
    expect(() => near(buried, floorOf('soil'))).toThrow(/no source above the floor/);
  });
});

test('a 1:12 model at twelve times the frequency has the same far field, for every kind', () => {
  const position = [0.5, 0.2, 0.3];
  const wire = { position, axis: [1, 1, 0], length: 0.4 };
  const segment = { centre: [0, 0, 0.1], span: [0, 0.1, 0], radius: 0.002, junctions: [0, 1], current: complex(1) };
  for (const source of [
    magnetic(position, [1, 2, 3]),
    { type: 'huygens', position, direction: [1, 0, 0], moment: [0, 0, 1] },
    { type: 'wire-dipole', ...wire },
    { type: 'array', position, element: { type: 'monopole', ...wire }, offsets: lattice([2, 1, 1], [0.3, 0, 0]) },
    { type: 'spherical-waves', position, waves: wavesOf([electric([0.1, 0, 0], [0, 0, 1])], 8) },
    { type: 'nec-currents', position, frequencyHz, segments: [segment] },
  ]) {
    const model = far(placeSources([source], { scale: 1 / 12 }), COARSE, { frequencyHz: 12 * frequencyHz });
    expect(worstDb(far([source]), model), source.type).toBeLessThan(-140);
  }
});
