import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { abs, complex, sub } from '../../../core/complex.ts';
import { DEG, LIGHT_SPEED } from '../../../core/constants.ts';
import { selectRows } from '../../../core/fields/field.ts';
import { regularGrid } from '../../../core/fields/grid.ts';
import { scaleGround } from '../../../core/grounds/ground.ts';
import { applyGround } from '../../../core/grounds/image.ts';
import { groundName, groundWarnings, resolveGround } from '../../../core/grounds/materials.ts';
import { reflection } from '../../../core/grounds/reflection.ts';
import { compare } from '../../../core/metrics/enl.ts';
import { exactFarField } from '../../../emulator/far-field.ts';
import { dipoleCloud } from '../../../emulator/sources/cloud.ts';
import { arbitraryFrequency, arbitraryGround } from '../../../testing.ts';

const grid = regularGrid(10);
const cloud = (seed) => dipoleCloud([-2, 2, -1, 1, -0.2, 1], 4, seed);
const at = (spec, thetaDeg, hz = 600e6) => reflection(resolveGround(spec, hz), hz, complex(Math.cos(thetaDeg * DEG)));
const apart = (a, b) => Math.max(abs(sub(a.theta, b.theta)), abs(sub(a.phi, b.phi)));
const angle = fc.integer({ min: 0, max: 89 });

describe('reflection', () => {
  it('has a null in Eθ at the Brewster angle, and none in Eφ', () => {
    fc.assert(
      fc.property(fc.double({ min: 1.5, max: 80, noNaN: true }), (permittivity) => {
        const { theta, phi } = at({ permittivity }, Math.atan(Math.sqrt(permittivity)) / DEG);
        expect(abs(theta)).toBeLessThan(1e-12);
        expect(phi.re).toBeCloseTo((1 - permittivity) / (1 + permittivity), 12);
      }),
    );
  });

  it('tends to metal’s as the conductivity grows', () => {
    fc.assert(fc.property(angle, (theta) => apart(at('1,1e14', theta), at('pec', theta)) < 1e-5));
    expect(at('pec', 30)).toEqual({ theta: complex(1), phi: complex(-1) });
  });

  it('swaps its two parts when ε_r and μ_r swap', () => {
    const [electric, magnetic] = [at('5,0,2', 40), at('2,0,5', 40)];
    expect(apart(electric, { theta: magnetic.phi, phi: magnetic.theta })).toBeLessThan(1e-14);
  });

  it('does not see a layer of the base itself, nor a half-wave one, nor past a thick lossy one', () => {
    const halfWave = LIGHT_SPEED / 600e6 / Math.sqrt(4.61) / 2;
    expect(apart(at('soil:7cm/soil', 50), at('soil', 50))).toBeLessThan(1e-14);
    expect(apart(at(`asphalt:${halfWave}m/soil`, 0), at('soil', 0))).toBeLessThan(1e-12);
    expect(apart(at('soil:5m/pec', 50), at('soil', 50))).toBeLessThan(1e-12);
    expect(apart(at('water:2mm/asphalt', 50), at('asphalt', 50))).toBeGreaterThan(0.1);
  });

  it('is the same on a scale model', () => {
    const model = scaleGround(resolveGround('asphalt:5cm/soil', 1.5e9), 12);
    expect(apart(reflection(model, 18e9, complex(0.5)), at('asphalt:5cm/soil', 60, 1.5e9))).toBeLessThan(1e-12);
  });
});

describe('image theory', () => {
  it('agrees with the pattern that is computed from the sources', () => {
    fc.assert(
      fc.property(arbitraryFrequency(), arbitraryGround(), fc.nat(), (frequencyHz, spec, seed) => {
        const [given, ground] = [{ sources: cloud(seed), frequencyHz, grid }, resolveGround(spec, frequencyHz)];
        const over = applyGround(exactFarField(given), ground, -0.4);
        const truth = exactFarField({ ...given, grid: over.grid, ground, wheelsZ: -0.4 });
        expect(compare(truth, over, [0, 90]).enlComplexDb).toBeLessThan(-180);
      }),
    );
  });

  const free = exactFarField({ sources: cloud(1), frequencyHz: 600e6, grid });
  const over = (name, far = free) => applyGround(far, resolveGround(name, 600e6), -0.4);

  it('changes nothing over air, the horizon included', () => {
    expect(compare(over('air'), free, [0, 90]).enlComplexDb).toBeLessThan(-250);
  });

  it('leaves no field on the horizon of a finite ground', () => {
    expect(
      Math.max(
        ...over('asphalt')
          .values.slice(-4 * 36)
          .map(Math.abs),
      ),
    ).toBeLessThan(1e-6);
  });

  it('refuses a pattern that has a ground already, or no lower half', () => {
    expect(() => over('soil', over('asphalt'))).toThrow(/already over a ground \(asphalt\)/);
    expect(() => over('soil', selectRows(free, [0, 1, 2, 9]))).toThrow(/no such pair/);
  });
});

describe('materials', () => {
  it('follow ITU-R P.2040, and warn outside its band', () => {
    const { base } = resolveGround('Wet Ground', 2e9);
    expect([base.permittivity, base.conductivity]).toEqual([expect.closeTo(22.736, 3), expect.closeTo(0.3693, 4)]);
    expect(groundWarnings('wet-ground', 2e9)).toEqual([]);
    expect(groundWarnings('asphalt:5cm/concrete', 600e6)[0].message).toMatch(/concrete from 1 GHz to 100 GHz/);
  });

  it('have names that read back', () => {
    fc.assert(
      fc.property(arbitraryGround(), (spec) => {
        expect(resolveGround(groundName(spec), 1e9)).toEqual(resolveGround(spec, 1e9));
      }),
    );
  });

  it.each([
    ['tarmac', /not a ground/],
    ['0.5,0', /permittivity must be 1 or more/],
    ['4,-1', /conductivity must be/],
    ['asphalt/soil', /needs a thickness/],
    ['pec:1cm/soil', /metal hides/],
  ])('refuse %s', (spec, message) => expect(() => resolveGround(spec, 1e9)).toThrow(message));
});
