import { describe, expect, it } from 'vitest';
import { resolveGround } from '../../../core/grounds/materials.ts';
import { compare } from '../../../core/metrics/enl.ts';
import { fitCurrents, fittedSpectrum, refit } from '../../../core/truncation/currents/fit.ts';
import { planFor } from '../../../core/truncation/currents/plan.ts';
import { outlineOf } from '../../../core/truncation/outline.ts';
import { reconstruct } from '../../../core/truncation/reconstruct.ts';
import { prepareScan, withSpectrum } from '../../../core/truncation/scan.ts';
import { CAR, vehicle, WHEELS_Z } from './support.ts';

const outline = outlineOf(CAR);
const upTo = (last) => Array.from({ length: last + 1 }, (_, m) => m);
const power = (numbers) => numbers.reduce((sum, value) => sum + value * value, 0);
const metal = resolveGround('pec', 100e6);

function fitted(hull, floor, seed = 1) {
  const { near } = vehicle({ frequencyHz: 100e6, step: 5, thetaMax: floor ? 90 : 110, floor, seed });
  const scan = prepareScan(near, undefined, floor && { ground: floor, z: WHEELS_Z });
  const ms = upTo(scan.maxM);
  return { scan, fit: fitCurrents(planFor(hull, outline, scan.range, ms), scan, ms, { ridgeDb: -40 }) };
}

describe.each([
  ['a cylinder', 'cylinder', undefined],
  ['a box', 'box', undefined],
  ['a cylinder over a floor', 'cylinder', metal],
])('the fit on %s', (_, hull, floor) => {
  it('leaves at the probes the residual that its modes predict', () => {
    const { scan, fit } = fitted(hull, floor);
    const left = power(fittedSpectrum(fit, scan).map((value, at) => scan.spectrum[at] - value));
    expect(left / power(scan.spectrum)).toBeLessThan(1e-3);
    expect(left / fit.residualAt(fit.ridge)).toBeCloseTo(1, 5);
  });

  it('is linear in the data at a given ridge', () => {
    const [{ scan, fit }, other] = [fitted(hull, floor), fitted(hull, floor, 2).scan];
    const through = (spectrum) => fittedSpectrum(refit(fit, withSpectrum(scan, spectrum)), scan);
    const [first, second] = [through(scan.spectrum), through(other.spectrum)];
    const both = through(scan.spectrum.map((value, at) => value - 2 * other.spectrum[at]));
    expect(power(both.map((value, at) => value - first[at] + 2 * second[at])) / power(both)).toBeLessThan(1e-20);
  });
});

describe('plans of one geometry', () => {
  const { range } = prepareScan(vehicle({ frequencyHz: 100e6, step: 5 }).near);

  it('share their blocks', () => {
    const [few, all] = [[0, 3], upTo(30)].map((ms) => planFor('cylinder', outline, range, ms));
    expect(few.blocks.filter((block) => all.blocks.includes(block))).toHaveLength(3);
  });

  it('are one for all φ steps that carry their order', () => {
    expect(planFor('cylinder', outline, range, upTo(89))).toBe(planFor('cylinder', outline, range, upTo(179)));
  });
});

describe('the fade of the currents', () => {
  const on = (box, hull) => {
    const { near, exact, ground } = vehicle({ frequencyHz: 900e6, box, impairments: { noise: -60 } });
    const result = reconstruct(near, { vehicleBox: CAR, wheelsZ: WHEELS_Z, hull, diagnose: false });
    const far = result.pattern({ ground: ground('asphalt') });
    const truth = exact(far, ground('asphalt'));
    const errors = far.error95.map((_, i) =>
      Math.hypot(...[0, 1, 2, 3].map((j) => far.values[4 * i + j] - truth.values[4 * i + j])),
    );
    const held = errors.filter((error, i) => error <= far.error95[i]).length / errors.length;
    return { fadeDb: result.diagnostics.fadeDb, enlDb: compare(truth, far).enlDb, held };
  };

  it('gains 6 dB for sources on the roof, and the bars still hold', () => {
    const roof = [-2, 1, -0.7, 0.7, 0.85, 1];
    const [even, faded] = [on(roof, 'cylinder'), on(roof, 'auto')];
    expect([even.fadeDb, faded.fadeDb]).toEqual([undefined, 30]);
    expect(faded.enlDb).toBeLessThan(even.enlDb - 6);
    expect(faded.held).toBeGreaterThan(0.95);
  });

  it('is not taken for sources all over the box', () => {
    expect(on(CAR, 'auto').fadeDb).toBeUndefined();
  });
});
