import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../core/errors.ts';
import { regularGrid } from '../../../core/fields/grid.ts';
import { bandFigures, bandPower, coversBand, levelsReached } from '../../../core/metrics/bands.ts';

const rad = (deg) => (deg * Math.PI) / 180;
const db = (ratio) => 10 * Math.log10(ratio);

/** A pattern from its real Fθ and imaginary Fφ. */
function pattern(components, grid = regularGrid(1)) {
  const values = grid.thetaDeg.flatMap((theta) =>
    grid.phiDeg.flatMap((phi) => {
      const [along, across] = components(rad(theta), rad(phi));
      return [along, 0, 0, across];
    }),
  );
  return { kind: 'far-field', grid, values: Float64Array.from(values) };
}

const upright = pattern((theta) => [Math.sin(theta), 0]);
const DIPOLE_POWER = (8 * Math.PI) / 3;
/** ∫ sin²θ dΩ from the zenith. */
const capPower = (deg) => 2 * Math.PI * (2 / 3 - Math.cos(rad(deg)) + Math.cos(rad(deg)) ** 3 / 3);

describe('an upright dipole', () => {
  it('has the partial power of the closed form in any band', () => {
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 170 }), fc.integer({ min: 1, max: 180 }), (from, width) => {
        const to = Math.min(180, from + width);
        expect(Math.abs(bandPower(upright, [from, to]) - capPower(to) + capPower(from))).toBeLessThan(4e-4);
      }),
    );
  });

  it('has its peak, its average over the solid angle and no ripple', () => {
    const figures = bandFigures(upright, [30, 60], DIPOLE_POWER);
    const solidAngle = 2 * Math.PI * (Math.cos(rad(30)) - Math.cos(rad(60)));
    expect(figures.peakDbi).toBeCloseTo(db(1.5 * 0.75), 9);
    expect(figures.averageDbi).toBeCloseTo(db((1.5 * (capPower(60) - capPower(30))) / solidAngle), 2);
    expect(figures.rippleDb).toBeCloseTo(0, 9);
  });

  it('reaches 1.5·(1 − s²) in the share s of the upper hemisphere', () => {
    const shares = [0, 0.1, 0.5, 0.8];
    const fine = pattern((theta) => [Math.sin(theta), 0], regularGrid(0.1, 90, 30));
    for (const [i, level] of levelsReached(fine, [0, 90], DIPOLE_POWER, shares).entries()) {
      // A ring is 1 % of the band, which at a share of 0.8 is 0.2 dB.
      expect(Math.abs(level - db(1.5 * (1 - shares[i] ** 2)))).toBeLessThan(0.1);
    }
  });

  it('gains 6 dB at the horizon from an image that doubles its field', () => {
    const onMetal = pattern((theta) => [2 * Math.sin(theta), 0], regularGrid(1, 90));
    expect(bandFigures(onMetal, [70, 90], DIPOLE_POWER).peakDbi).toBeCloseTo(db(6), 9);
  });
});

it('counts both polarisations of a lying dipole', () => {
  const lying = pattern((theta, phi) => [Math.cos(theta) * Math.cos(phi), -Math.sin(phi)]);
  expect(bandPower(lying) / DIPOLE_POWER).toBeCloseTo(1, 4);
  expect(bandFigures(lying, [0, 180], DIPOLE_POWER).averageDbi).toBeCloseTo(0, 3);
});

it('does not let the null at the horizon stand for a whole coarse step', () => {
  const fading = pattern((theta) => [Math.cos(theta), 0], regularGrid(5, 90));
  const [level] = levelsReached(fading, [80, 90], 4 * Math.PI, [0.9]);
  expect(Math.abs(level - 2 * db(0.1 * Math.cos(rad(80))))).toBeLessThan(0.5);
});

it('finds the ripple of 1 + m·cos 3φ', () => {
  const rippled = pattern((theta, phi) => [Math.sin(theta) * (1 + 0.4 * Math.cos(3 * phi)), 0]);
  expect(bandFigures(rippled, [70, 90], 1).rippleDb).toBeCloseTo(2 * db(1.4 / 0.6), 9);
});

it('fills a band whose edges lie between rows', () => {
  const isotropic = pattern(() => [1, 0], regularGrid(4, 90));
  expect(bandPower(isotropic, [70, 90])).toBeCloseTo(2 * Math.PI * Math.cos(rad(70)), 12);
});

it('gives finite figures for a band without any field', () => {
  const silent = pattern(() => [0, 0], regularGrid(10));
  expect(bandFigures(silent, [70, 90], 1)).toEqual({ peakDbi: -300, averageDbi: -300, rippleDb: 0 });
});

it('refuses a band that the pattern does not cover, or that has no width', () => {
  expect(coversBand(regularGrid(1, 179), [0, 180])).toBe(false);
  expect(coversBand({ thetaDeg: [0, 90, 180], phiDeg: [0, 90] }, [0, 180])).toBe(false);
  expect(() => bandPower(pattern(() => [1, 0], regularGrid(5, 110)))).toThrow(/does not cover θ from 0° to 180°/);
  expect(() => bandFigures(upright, [90, 90], 1)).toThrow(InputError);
  expect(() => bandFigures(upright, [70, 90], 0)).toThrow(/radiated power/);
});
