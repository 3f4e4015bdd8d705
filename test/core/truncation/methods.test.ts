import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { selectRows } from '../../../core/fields/field.ts';
import { regularGrid } from '../../../core/fields/grid.ts';
import { compare } from '../../../core/metrics/enl.ts';
import { reconstruct } from '../../../core/truncation/reconstruct.ts';
import { analyzeValues } from '../../../core/waves/analysis.ts';
import { farFieldOf, nearFieldOf, synthesize } from '../../../core/waves/synthesis.ts';
import { emulateNearField } from '../../../emulator/near-field.ts';
import { dipoleCloud } from '../../../emulator/sources/cloud.ts';
import { arbitraryFrequency, arbitraryGround, arbitraryVehicleBox } from '../../../testing.ts';
import { CAR, codes, vehicle, WHEELS_Z } from './support.ts';

const METHODS = ['zp', 'imf', 'eqc'];
const SPHERE = [0, 180];
const fitted = { vehicleBox: CAR, wheelsZ: WHEELS_Z };

describe('a full sphere', () => {
  it.each(METHODS)('transforms with %s to better than −100 dB, in phase too', (method) => {
    const { near, exact } = vehicle({ frequencyHz: 400e6, thetaMax: 180 });
    const far = reconstruct(near, { method, vehicleBox: CAR }).pattern();
    expect(compare(exact(far), far, SPHERE).enlComplexDb).toBeLessThan(-100);
  });

  it.each(METHODS)('that lacks its south pole loses little in %s', (method) => {
    const box = [-0.1, 0.1, -0.1, 0.1, -0.1, 0.1];
    const { near, exact } = vehicle({ box, step: 22.5, thetaMax: 157.5 });
    const far = reconstruct(near, { method, vehicleBox: box }).pattern();
    expect(compare(exact(far), far, SPHERE).enlComplexDb).toBeLessThan(method === 'imf' ? -40 : -80);
  });

  it('needs no box for that', () => {
    const { near, exact } = vehicle({ frequencyHz: 100e6, thetaMax: 180, step: 3 });
    const far = reconstruct(near).pattern();
    expect(compare(exact(far), far, SPHERE).enlComplexDb).toBeLessThan(-100);
  });
});

describe('a scan that stops at 110°', () => {
  it('gives any cloud over any ground within each limit, equivalent currents best', () => {
    const cases = [arbitraryFrequency(), arbitraryVehicleBox(), arbitraryGround(), fc.nat()];
    fc.assert(
      fc.property(...cases, (frequencyHz, box, spec, seed) => {
        const { near, exact, ground } = vehicle({ frequencyHz, box, seed });
        const results = METHODS.map((method) => reconstruct(near, { method, vehicleBox: box, wheelsZ: WHEELS_Z }));
        const patterns = results.map((result) => result.pattern({ ground: ground(spec), errorBars: false }));
        const [zp, imf, eqc] = patterns.map((far) => compare(exact(far, ground(spec)), far).enlDb);
        expect(Math.max(zp, imf)).toBeLessThan(-15);
        expect(eqc).toBeLessThan(-55);
        expect(results.flatMap(codes)).toEqual([]);
      }),
      { numRuns: 8 },
    );
  });

  it.each([70e6, 1.5e9])('holds −48 dB for twelve dipoles at %d Hz', (frequencyHz) => {
    const { near, exact, ground } = vehicle({ frequencyHz, step: 1 });
    const far = reconstruct(near, fitted).pattern({ ground: ground('asphalt'), errorBars: false });
    expect(compare(exact(far, ground('asphalt')), far).enlDb).toBeLessThan(-48);
  });

  it.each(METHODS)('is linear in %s once its choices are fixed', (method) => {
    const [a, b] = [1, 2].map((seed) => vehicle({ seed, impairments: { noise: -60 } }).near);
    const options = { ...fitted, method, iterations: 500, ridgeDb: -70, hull: 'cylinder' };
    const [farA, farB] = [a, b].map((near) => reconstruct(near, options).pattern());
    const mixed = (x, y) => ({ ...x, values: x.values.map((value, at) => value - 3 * y.values[at]) });
    expect(compare(mixed(farA, farB), reconstruct(mixed(a, b), options).pattern(), SPHERE).enlComplexDb).toBeLessThan(
      -150,
    );
  });

  it.each(METHODS)('turns with the vehicle in %s, wherever φ starts', (method) => {
    const { near } = vehicle({ impairments: { noise: -60 } });
    const options = { ...fitted, method, hull: 'cylinder' };
    const turned = { ...near, grid: { ...near.grid, phiDeg: near.grid.phiDeg.map((phi) => phi + 0.7) } };
    const [far, other] = [near, turned].map((field) => reconstruct(field, options).pattern());
    expect(other.grid.phiDeg[0]).toBe(0.7);
    expect(compare(far, { ...other, grid: far.grid }, SPHERE).enlComplexDb).toBeLessThan(-150);
  });

  it.each([
    ['zp', -20],
    ['imf', -30],
    ['eqc', -55],
  ])('takes uneven rows that miss the zenith in %s', (method, limit) => {
    const { near, exact } = vehicle({ step: 1 });
    const uneven = selectRows(
      near,
      [...near.grid.thetaDeg.keys()].filter((row) => row % 3 !== 0),
    );
    const far = reconstruct(uneven, { ...fitted, method }).pattern();
    expect(compare(exact(far), far, [0, 90]).enlComplexDb).toBeLessThan(limit);
  });
});

describe('zero padding', () => {
  it('takes N = kR, or what the grid carries', () => {
    const orderAt = (step) =>
      reconstruct(vehicle({ frequencyHz: 600e6, step }).near, { ...fitted, method: 'zp' }).diagnostics.order;
    expect([orderAt(2), orderAt(4)]).toEqual([50, 44]);
  });
});

describe('modal filtering', () => {
  it('gives in closed form what the steps give one by one', () => {
    const [order, steps] = [16, 30];
    const { near } = vehicle({ step: 1 });
    const sphere = regularGrid(1);
    let filled = new Float64Array(4 * 181 * 360);
    for (let step = 0; step < steps; step++) {
      filled.set(near.values);
      filled = synthesize(analyzeValues(filled, sphere, order), sphere);
    }
    const stepped = { ...near, grid: sphere, values: filled };
    const errorAfter = (iterations) => {
      const { waves } = reconstruct(near, { ...fitted, method: 'imf', order, iterations });
      return compare(stepped, nearFieldOf(waves, sphere, 4), SPHERE).enlComplexDb;
    };
    expect(errorAfter(steps)).toBeLessThan(-65);
    expect(errorAfter(steps / 2)).toBeGreaterThan(-45);
  });

  it('stops sooner on noisy data', () => {
    const stepsAt = (noise) =>
      reconstruct(vehicle({ impairments: { noise } }).near, { ...fitted, method: 'imf' }).diagnostics.iterations;
    expect(stepsAt(-60) / stepsAt(-40)).toBeGreaterThan(30);
  });
});

describe('equivalent currents', () => {
  it.each([-80, -60, -40])('find noise that is at %d dB', (noise) => {
    const result = reconstruct(vehicle({ impairments: { noise } }).near, { ...fitted, hull: 'cylinder' });
    expect(Math.abs(result.diagnostics.noiseDb - noise)).toBeLessThan(0.5);
    expect(codes(result)).toEqual([]);
  });

  it('report the residual that their waves leave', () => {
    const { near } = vehicle({ impairments: { noise: -50 } });
    const { waves, diagnostics } = reconstruct(near, fitted);
    expect(diagnostics.residualDb).toBeCloseTo(compare(near, nearFieldOf(waves, near.grid, 4), SPHERE).enlComplexDb, 1);
  });

  it('gain from a box-shaped hull on noisy data, and choose it', () => {
    let gain = 0;
    for (const seed of [1, 2, 3, 4]) {
      const { near, exact } = vehicle({ seed, impairments: { noise: -50 } });
      const [auto, cylinder] = ['auto', 'cylinder'].map((hull) => reconstruct(near, { ...fitted, hull }));
      const [boxDb, cylinderDb] = [auto, cylinder].map(({ waves }) => {
        const far = farFieldOf(waves, regularGrid(2));
        return compare(exact(far), far, [90, 110]).enlComplexDb;
      });
      expect(auto.diagnostics.hull).toBe('box');
      gain += (cylinderDb - boxDb) / 4;
    }
    expect(gain).toBeGreaterThan(2);
  });

  it('are not swamped by a faint echo in noiseless data', () => {
    const { near, exact, ground } = vehicle({ frequencyHz: 600e6, impairments: { absorberReflectivity: -35 } });
    const result = reconstruct(near, { ...fitted, hull: 'cylinder', diagnose: false });
    const far = result.pattern({ ground: ground('asphalt') });
    expect(compare(exact(far, ground('asphalt')), far).enlDb).toBeLessThan(-28);
    expect(codes(result)).toEqual(['poor-fit']);
  });

  it('take a vehicle that is a point, in a small range', () => {
    const sources = dipoleCloud([0, 0, 0, 0, 0, 0], 2, 1);
    const near = emulateNearField({ sources, frequencyHz: 1e9, radiusM: 0.5, grid: regularGrid(10, 110) });
    const far = reconstruct(near, { vehicleBox: [0, 0, 0, 0, 0, 0] }).pattern();
    expect(compare(vehicle({ sources, frequencyHz: 1e9 }).exact(far), far, SPHERE).enlComplexDb).toBeLessThan(-80);
  });
});
