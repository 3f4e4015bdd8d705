import fc from 'fast-check';
import { expect, it } from 'vitest';
import { scoreErrorBars } from '../../../bench/error-bars.ts';
import { trustedRegion } from '../../../core/metrics/trust.ts';
import { reconstruct } from '../../../core/truncation/reconstruct.ts';
import { arbitraryFrequency, arbitraryGround, arbitraryVehicleBox } from '../../../testing.ts';
import { CAR, vehicle, WHEELS_Z } from './support.ts';

it('error95 holds in 90 % of directions, in 85 % of any noisy scenario, and is at most four times the error', () => {
  const scores = [];
  const noises = fc.constantFrom(undefined, -70, -60, -50, -40);
  const cases = [arbitraryFrequency(), arbitraryVehicleBox(), arbitraryGround(), noises, fc.nat()];
  fc.assert(
    fc.property(...cases, (frequencyHz, box, spec, noise, seed) => {
      const { near, exact, ground } = vehicle({ frequencyHz, box, seed, impairments: { noise } });
      const hull = frequencyHz < 250e6 ? 'auto' : 'cylinder';
      const result = reconstruct(near, { vehicleBox: box, wheelsZ: WHEELS_Z, hull });
      for (const over of [ground(spec), undefined]) {
        const far = result.pattern({ ground: over });
        const score = scoreErrorBars(far, exact(far, over));
        if (noise !== undefined) expect(score.coverage).toBeGreaterThanOrEqual(0.85);
        expect(score.width).toBeLessThanOrEqual(4);
        scores.push(score);
      }
    }),
    { numRuns: 20 },
  );
  expect(scores.reduce((sum, { coverage }) => sum + coverage, 0) / scores.length).toBeGreaterThanOrEqual(0.9);
});

it('the trusted region holds the paper’s window, and shrinks with noise', () => {
  const regionAt = (noise) => {
    const { near, ground } = vehicle({ impairments: { noise } });
    const result = reconstruct(near, { vehicleBox: CAR, wheelsZ: WHEELS_Z });
    return trustedRegion(result.pattern({ ground: ground('asphalt') })).thetaDeg;
  };
  const [clean, noisy] = [regionAt(undefined), regionAt(-40)];
  expect(clean[0]).toBeLessThanOrEqual(70);
  expect(noisy[0]).toBeGreaterThan(clean[0]);
  expect([clean[1], noisy[1]]).toEqual([90, 90]);
});

it('only equivalent currents give error bars', () => {
  const far = reconstruct(vehicle({}).near, { method: 'zp', vehicleBox: CAR }).pattern();
  expect(() => trustedRegion(far)).toThrow(/no error95/);
});
