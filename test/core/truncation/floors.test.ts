import { expect, it } from 'vitest';
import { scoreErrorBars } from '../../../bench/error-bars.ts';
import { resolveGround } from '../../../core/grounds/materials.ts';
import { compare } from '../../../core/metrics/enl.ts';
import { reconstruct } from '../../../core/truncation/reconstruct.ts';
import { probeAt } from '../../../emulator/probe.ts';
import { CAR, codes, vehicle, WHEELS_Z } from './support.ts';

const frequencyHz = 150e6;
const on = (name) => resolveGround(name, frequencyHz);
const fitted = { vehicleBox: CAR, wheelsZ: WHEELS_Z };

function predicted(floorName, groundName, { box = CAR, ...range } = {}) {
  const [floor, ground] = [on(floorName), on(groundName)];
  const { near, exact } = vehicle({ frequencyHz, floor, box, step: 3, ...range });
  const result = reconstruct(near, { ...fitted, vehicleBox: box, floor, probe: range.probe });
  const far = result.pattern({ ground });
  const truth = exact(far, ground);
  return { result, enlComplexDb: compare(truth, far, [0, 90]).enlComplexDb, ...scoreErrorBars(far, truth) };
}

it.each(['asphalt', 'soil', 'pec', 'asphalt:8cm/soil'])(
  'dipoles over %s come back as their pattern over it',
  (name) => {
    const { enlComplexDb, result } = predicted(name, name);
    expect(enlComplexDb).toBeLessThan(-90);
    expect(codes(result)).toEqual([]);
  },
);

it('so they do from a box that stands on the floor, read by a leaky directive probe', () => {
  const probe = probeAt({ pattern: 'huygens', crossPolar: -20 }, frequencyHz);
  const box = [-2, 2, -1, 1, WHEELS_Z, 1];
  expect(predicted('asphalt', 'asphalt', { probe, box }).enlComplexDb).toBeLessThan(-80);
});

it.each([undefined, -50])(
  'from metal to asphalt, with noise at %s dB, the error bars own up to the ambiguity',
  (noise) => {
    const { enlComplexDb, coverage, width } = predicted('pec', 'asphalt', { impairments: { noise } });
    expect(enlComplexDb).toBeGreaterThan(-40);
    expect(coverage).toBeGreaterThan(0.9);
    expect(width).toBeLessThan(4);
  },
);

it('a floor that cannot be right is refused', () => {
  const { near } = vehicle({ frequencyHz, step: 5 });
  const floor = on('pec');
  expect(() => reconstruct(near, { ...fitted, floor })).toThrow(/probes from θ = 100° on would be under a floor/);
  expect(() => reconstruct(near, { vehicleBox: CAR, floor })).toThrow(/needs the height of the wheels/);
  expect(() => reconstruct(near, { ...fitted, floor, method: 'zp' })).toThrow(/only eqc/);
  expect(() => reconstruct(near, { ...fitted, floor, wheelsZ: 0 })).toThrow(/under the ground/);
});

it('a table that was measured over a floor says so when none is given', () => {
  const { near } = vehicle({ frequencyHz, floor: on('pec'), step: 5 });
  expect(codes(reconstruct(near, { ...fitted, diagnose: false }))).toContain('floor-not-given');
});
