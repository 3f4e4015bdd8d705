import { describe, expect, test } from 'vitest';
import { abs, div, polar, sub } from '../../core/complex.ts';
import { DEG, wavenumber } from '../../core/constants.ts';
import { peakLength } from '../../core/fields/field.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { reconstruct } from '../../core/truncation/reconstruct.ts';
import { IMPAIRMENT_KEYS, scaleImpairments } from '../../emulator/impairments/impairments.ts';
import { impairNearField } from '../../emulator/impairments/table.ts';
import { emulateNearField } from '../../emulator/near-field.ts';
import { placeSources } from '../../emulator/sources/source.ts';
import { CAR, CLOUD, COARSE, electric, errorDb, magnetic, port, rms, worstDb } from './support.ts';

const frequencyHz = 2e8;
const k = wavenumber(frequencyHz);
const measure = (impairments, options = {}) =>
  emulateNearField({ sources: CLOUD, frequencyHz, grid: COARSE, impairments, ...options });
const clean = measure({});
const phaseOf = ({ re, im }) => Math.atan2(im, re);
const MANY_PROBES = regularGrid(0.1, 180, 180);

/** Impaired over clean reading, by row, column and port. */
function ratios(impairments, options) {
  const [before, after] = [measure({}, options), measure(impairments, options)];
  return (row, column, which = 0) => div(port(after, row, column, which), port(before, row, column, which));
}
const inner = (axis) => [...axis.keys()].slice(1, -1);
const expectNear = (value, wanted, share) => expect(Math.abs(value / wanted - 1)).toBeLessThan(share);

const TYPICAL = {
  noise: -60,
  gainMismatch: 0.1,
  phaseMismatch: 1,
  deadProbes: 2,
  probePosition: 1e-3,
  probeRadius: 1e-3,
  rangeRadius: 1e-3,
  turntableAngle: 0.03,
  turntableZero: 0.03,
  vehicleOffset: 1e-3,
  rideHeight: 1e-3,
  gainDrift: 0.05,
  phaseDrift: 1,
  absorberReflectivity: -60,
  probePattern: 0.02,
  probePolarisation: -40,
  probeAlignment: 0.2,
  vehicleTilt: 0.05,
  nonlinearity: 0.02,
  cablePhase: 1,
  leakage: -60,
  gainJitter: 0.02,
  phaseJitter: 0.3,
};

describe.each(IMPAIRMENT_KEYS)('%s', (key) => {
  const alone = { [key]: TYPICAL[key] };

  test('follows its seed', () => {
    expect(measure(alone, { seed: 5 })).toEqual(measure(alone, { seed: 5 }));
    expect(measure(alone, { seed: 5 }).values).not.toEqual(measure(alone, { seed: 6 }).values);
  });

  test('is refused with its key when it has the wrong sign, or is no number', () => {
    for (const value of [-TYPICAL[key], Number.NaN])
      expect(() => measure({ [key]: value })).toThrow(`impairments.${key}:`);
  });
});

test.each(IMPAIRMENT_KEYS.filter((key) => key !== 'deadProbes'))('a tenth of the %s gives 20 dB less error', (key) => {
  const [whole, tenth] = [TYPICAL[key], TYPICAL[key] < 0 ? TYPICAL[key] - 20 : TYPICAL[key] / 10];
  expect(errorDb(clean, measure({ [key]: whole })) - errorDb(clean, measure({ [key]: tenth }))).toBeCloseTo(20, 1);
});

test('noise has the stated rms length, and 20 dB more gives 20 dB more error in the pattern', () => {
  const full = measure({}, { grid: regularGrid(5) });
  const noisy = (noise) => impairNearField(full, { impairments: { noise } });
  const added = noisy(-40).values.map((value, at) => value - full.values[at]);
  expectNear(2 * rms(added), 0.01 * peakLength(full.values), 0.03);
  const pattern = (near) => reconstruct(near, { method: 'zp', order: 20, vehicleBox: CAR, diagnose: false }).pattern();
  const [loud, quiet] = [-40, -60].map((noise) => errorDb(pattern(full), pattern(noisy(noise))));
  expect(loud - quiet).toBeCloseTo(20, 6);
});

test('mismatch is one gain for each port of each probe, with the stated spread', () => {
  const ratio = ratios({ gainMismatch: 0.5, phaseMismatch: 3 }, { grid: MANY_PROBES, arch: { oversampling: 2 } });
  const gains = inner(MANY_PROBES.thetaDeg).flatMap((row) => [ratio(row, 0, 0), ratio(row, 0, 1)]);
  expectNear(rms(gains.map((gain) => 20 * Math.log10(abs(gain)))), 0.5, 0.06);
  expectNear(rms(gains.map(phaseOf)), 3 * DEG, 0.06);
  expect(abs(sub(ratio(10, 0), ratio(11, 1)))).toBeLessThan(1e-12);
  expect(abs(sub(ratio(10, 0), ratio(12, 0)))).toBeGreaterThan(1e-4);
  expect(abs(sub(ratio(10, 0, 0), ratio(10, 0, 1)))).toBeGreaterThan(1e-4);
});

test('a dead probe takes out its own samples and no others', () => {
  const zeros = (field) => [...Array(144).keys()].filter((sample) => field.values[4 * sample] === 0);
  const dead = measure({ deadProbes: [-40] }, { arch: { sides: 2 } });
  expect(zeros(dead)).toEqual([54, 55, 56, 57, 58, 59]);
  expect(dead.values.filter((value, at) => value !== clean.values[at])).toHaveLength(24);
  expect(zeros(measure({ deadProbes: 3 }))).toHaveLength(36);
  expect(() => measure({ deadProbes: [45] })).toThrow(/impairments.deadProbes: no probe.*45°/);
  expect(() => measure({ deadProbes: 12 })).toThrow(/impairments.deadProbes: must be fewer than the 12/);
});

describe('a dipole at the centre, whose wave is sinθ·exp(−jkr)/r,', () => {
  const centred = { sources: [magnetic([0, 0, 0], [0, 0, 1])], grid: MANY_PROBES, radiusM: 40 };
  const rows = inner(MANY_PROBES.thetaDeg).slice(100, 1700);

  test('shows a radius error δ as the phase kδ', () => {
    const ratio = ratios({ probeRadius: 2e-3 }, centred);
    expectNear(rms(rows.map((row) => phaseOf(ratio(row, 0, 1)))), k * 2e-3, 0.06);
  });

  test('shows a position error δ as the gain δ·cotθ/r', () => {
    const ratio = ratios({ probePosition: 2e-3 }, centred);
    const shifts = rows.map((row) => (abs(ratio(row, 0, 1)) - 1) * 40 * Math.tan(MANY_PROBES.thetaDeg[row] * DEG));
    expectNear(rms(shifts.filter((_, i) => rows[i] !== 900)), 2e-3, 0.06);
  });
});

test('a turntable error turns all the probes of a stop alike, with the stated spread', () => {
  // A dipole along x gives Eφ ∝ sinφ and Eθ ∝ −cosθ·cosφ, so the angle can be read back.
  const grid = regularGrid(60, 60, 0.25);
  const read = measure({ turntableAngle: 0.5 }, { sources: [electric([0, 0, 0], [1, 0, 0])], grid });
  const unit = port(measure({}, { sources: [electric([0, 0, 0], [1, 0, 0])], grid }), 0, 0, 0);
  const errorAt = (row, column) => {
    const [theta, phi] = [0, 1].map((which) => div(port(read, row, column, which), unit).re);
    return phaseOf(div({ re: theta / Math.cos(60 * row * DEG), im: -phi }, polar(1, grid.phiDeg[column] * DEG)));
  };
  expectNear(rms(grid.phiDeg.map((_, column) => errorAt(0, column))), 0.5 * DEG, 0.06);
  expect(errorAt(1, 77)).toBeCloseTo(errorAt(0, 77), 12);
});

test('fixed errors are the same as another range or another vehicle', () => {
  expect(worstDb(measure({}, { radiusM: 4.02 }), measure({ rangeRadius: { fixed: 0.02 } }))).toBeLessThan(-250);
  const grid = { ...COARSE, phiDeg: COARSE.phiDeg.map((phi) => phi + 2) };
  expect(worstDb(measure({}, { grid }), measure({ turntableZero: { fixed: 2 } }))).toBeLessThan(-250);
  const metal = { floor: resolveGround('pec', frequencyHz), wheelsZ: -0.4 };
  const moved = measure({}, { ...metal, sources: placeSources(CLOUD, { offset: [0.03, -0.02, 0.05] }) });
  const misplaced = measure({ vehicleOffset: { fixed: [0.03, -0.02] }, rideHeight: { fixed: 0.05 } }, metal);
  expect(worstDb(moved, misplaced)).toBeLessThan(-250);
});

test('a source that stands on the floor is never drawn into it', () => {
  const options = { sources: [electric([0, 0, 0], [0, 0, 1])], floor: resolveGround('pec', frequencyHz), wheelsZ: 0 };
  const same = [1, 2, 3, 4, 5, 6, 7, 8].map(
    (seed) => worstDb(measure({}, options), measure({ rideHeight: 0.01 }, { ...options, seed })) < -200,
  );
  expect(new Set(same).size).toBe(2);
  expect(() => measure({ rideHeight: { fixed: -0.01 } }, options)).toThrow(/rideHeight.*under the ground/);
});

test('drift grows evenly from the first stop to the last, which on two sides is after half a turn', () => {
  const drift = { gainDrift: { fixed: 1 }, phaseDrift: { fixed: 10 } };
  const [one, two] = [1, 2].map((sides) => ratios(drift, { arch: { sides } }));
  const off = (ratio, share) => abs(sub(ratio, polar(10 ** (share / 20), share * 10 * DEG)));
  expect(Math.max(off(one(3, 0), 0), off(one(3, 4), 4 / 11), off(one(7, 11, 1), 1))).toBeLessThan(1e-12);
  expect(Math.max(off(two(3, 5), 1), off(two(3, 6), 0))).toBeLessThan(1e-12);
});

test('an absorber adds the image that metal would, weaker by its reflectivity', () => {
  const metal = measure({}, { floor: resolveGround('pec', frequencyHz), wheelsZ: -1.5 });
  const faint = measure({ absorberReflectivity: -30, absorberZ: -1.5 });
  const share = (row, which) =>
    div(
      sub(port(faint, row, 2, which), port(clean, row, 2, which)),
      sub(port(metal, row, 2, which), port(clean, row, 2, which)),
    );
  expect(abs(share(2, 0))).toBeCloseTo(10 ** -1.5, 12);
  expect(abs(sub(share(2, 0), share(11, 1)))).toBeLessThan(1e-12);
  expect(() => measure({ absorberReflectivity: -30, absorberZ: -1 })).toThrow(/impairments.absorberZ/);
});

test("a table takes the receiver's faults as sources do, and refuses the others", () => {
  const impairments = { noise: -40, gainMismatch: 1, deadProbes: 1, phaseDrift: 5 };
  expect(impairNearField(clean, { impairments, seed: 4 })).toEqual(measure(impairments, { seed: 4 }));
  expect(clean).toEqual(measure({}));
  expect(() => impairNearField(clean, { impairments: { probeRadius: 1e-3 } })).toThrow(
    /impairments.probeRadius: needs sources/,
  );
});

test('a scale model shrinks the lengths only', () => {
  const impairments = {
    noise: -60,
    probeRadius: 0.2,
    vehicleOffset: { fixed: [0.4, 0.2] },
    deadProbes: [10],
    absorberZ: -2,
  };
  expect(scaleImpairments(impairments, 0.5)).toEqual({
    ...impairments,
    probeRadius: 0.1,
    vehicleOffset: { fixed: [0.2, 0.1] },
    absorberZ: -1,
  });
});

test('a length that was meant in millimetres is refused', () => {
  expect(() => measure({ probePosition: 1 })).toThrow(/impairments.probePosition.*a bare number is in metres/);
});
