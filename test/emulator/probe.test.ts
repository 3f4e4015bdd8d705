import { expect, test } from 'vitest';
import { abs, add, complex, div, mul, polar, sub } from '../../core/complex.ts';
import { DEG } from '../../core/constants.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { compare } from '../../core/metrics/enl.ts';
import { reconstruct } from '../../core/truncation/reconstruct.ts';
import { exactFarField } from '../../emulator/far-field.ts';
import { emulateNearField } from '../../emulator/near-field.ts';
import { probeAt } from '../../emulator/probe.ts';
import { CAR, CLOUD, COARSE, electric, port } from './support.ts';

/** The reading of a wave that arrives ψ off the axis, over that of the ideal probe. */
function response(spec, psiDeg) {
  // Seen from the zenith probe of a huge range, the source is a plane wave.
  const [frequencyHz, radiusM] = [1e9, 1e5];
  const position = [radiusM * Math.sin(psiDeg * DEG), 0, radiusM * (1 - Math.cos(psiDeg * DEG))];
  const halfway = [position[0] / 10, 0, radiusM - (radiusM - position[2]) / 10];
  const options = {
    sources: [electric(halfway, [0, 1, 0])],
    frequencyHz,
    radiusM,
    grid: { thetaDeg: [0], phiDeg: [0] },
  };
  const read = emulateNearField({ ...options, probe: probeAt(spec, frequencyHz) });
  return div(port(read, 0, 0, 1), port(emulateNearField(options), 0, 0, 1));
}

test('a Huygens probe has a cardioid pattern', () => {
  for (const psi of [0, 30, 75])
    expect(abs(response({ pattern: 'huygens' }, psi))).toBeCloseTo((1 + Math.cos(psi * DEG)) / 2, 4);
});

test.each([45, 60, 90, 120, 131])('a beam of %d° has gain 1 on its axis and half power at its edge', (beamwidth) => {
  expect(abs(sub(response({ beamwidth }, 0), complex(1)))).toBeLessThan(1e-3);
  expect(abs(response({ beamwidth }, beamwidth / 2))).toBeCloseTo(Math.SQRT1_2, 3);
});

test('each port picks up the stated share of the other polarisation', () => {
  const options = { sources: CLOUD, frequencyHz: 3e8, grid: COARSE };
  const ideal = emulateNearField(options);
  const leaky = emulateNearField({ ...options, probe: probeAt({ crossPolar: -20, crossPolarPhase: 60 }, 3e8) });
  for (const which of [0, 1]) {
    const expected = add(port(ideal, 5, 3, which), mul(polar(0.1, Math.PI / 3), port(ideal, 5, 3, 1 - which)));
    expect(abs(sub(port(leaky, 5, 3, which), expected))).toBeLessThan(1e-10);
  }
});

const frequencyHz = 1.5e8;
const probe = probeAt({ beamwidth: 80, crossPolar: -25, crossPolarPhase: 40 }, frequencyHz);

test('on a full sphere probe correction recovers the exact pattern', () => {
  const near = emulateNearField({ sources: CLOUD, frequencyHz, radiusM: 6, grid: regularGrid(5), probe });
  const truth = exactFarField({ sources: CLOUD, frequencyHz, grid: near.grid });
  const error = (options) =>
    compare(truth, reconstruct(near, { method: 'zp', order: 30, vehicleBox: CAR, ...options }).pattern(), [0, 180]);
  expect(error({ probe }).enlComplexDb).toBeLessThan(-100);
  expect(error({}).enlComplexDb).toBeGreaterThan(-35);
});

test.each([undefined, 'pec', 'asphalt'])('on a truncated scan over the floor %s it does too', (spec) => {
  const [floor, wheelsZ] = [spec && resolveGround(spec, frequencyHz), -0.4];
  const ground = floor ?? resolveGround('asphalt', frequencyHz);
  const near = emulateNearField({ sources: CLOUD, frequencyHz, grid: regularGrid(2.5, 110), probe, floor, wheelsZ });
  const truth = exactFarField({ sources: CLOUD, frequencyHz, grid: regularGrid(2.5, 90), ground, wheelsZ });
  const error = (options) =>
    compare(
      truth,
      reconstruct(near, { vehicleBox: CAR, floor, wheelsZ, hull: 'cylinder', diagnose: false, ...options }).pattern({
        ground,
      }),
    );
  expect(error({ probe }).enlComplexDb).toBeLessThan(-50);
  expect(error({}).enlComplexDb).toBeGreaterThan(-35);
});

test('a senseless probe is refused with its key', () => {
  expect(() => probeAt({ crossPolar: 30 }, 1e9)).toThrow(/probe.crossPolar/);
  expect(() => probeAt({ beamwidth: 200 }, 1e9)).toThrow(/probe.beamwidth/);
  expect(() => probeAt({ pattern: 'dipole', beamwidth: 90 }, 1e9)).toThrow(/probe.beamwidth/);
});
