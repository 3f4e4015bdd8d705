import { expect, test } from 'vitest';
import { regularGrid } from '../../../../core/fields/grid.ts';
import { resolveGround } from '../../../../core/grounds/materials.ts';
import { compare } from '../../../../core/metrics/enl.ts';
import { reconstruct } from '../../../../core/truncation/reconstruct.ts';
import { nearFieldOf } from '../../../../core/waves/synthesis.ts';
import { BOX, frequencyHz, graded, radiusM, scanned } from './support.ts';

const pose = { offset: [-0.6, 0.8, 0], yaw: 3 };

test.each(['cylinder', 'auto'])('a car 1 m off centre and turned by 3° loses under 3 dB, with the hull %s', (hull) => {
  const [centred, posed] = [undefined, pose].map((pose) => graded(scanned({ pose }), { pose, hull }));
  expect(posed.errorDb).toBeLessThan(centred.errorDb + 3);
  expect(posed.codes).toEqual([]);
  expect(posed.coverage).toBeGreaterThan(0.85);
  expect(posed.result.vehicleBox).toEqual(BOX);
  // The body's correction takes the near field around the vehicle from its waves.
  const around = nearFieldOf(posed.result.waves, regularGrid(5, 110), radiusM);
  expect(compare(scanned({ impairments: {} }), around).enlComplexDb).toBeLessThan(-42);
});

test('a raised, tilted car at any yaw, on a spiral', () => {
  const pose = { offset: [0.3, -0.2, 0.15], yaw: -135, pitch: 2, roll: -3 };
  const { errorDb, coverage, codes } = graded(scanned({ pose, sampling: { spiral: true } }), {
    pose,
    hull: 'cylinder',
  });
  expect(errorDb).toBeLessThan(graded(scanned(), { hull: 'cylinder' }).errorDb + 4);
  expect(coverage).toBeGreaterThan(0.85);
  expect(codes).toEqual([]);
});

test('with no box, by another method, and over a floor', () => {
  const floor = resolveGround('pec', frequencyHz);
  expect(graded(scanned({ pose }), { pose, vehicleBox: undefined }).errorDb).toBeLessThan(-33);
  expect(graded(scanned({ pose }), { pose, method: 'imf' }).errorDb).toBeLessThan(-25);
  expect(graded(scanned({ pose, floor }), { pose, floor }, floor).errorDb).toBeLessThan(-55);
});

test('an offset of the wrong sign is noticed', () => {
  const { codes } = graded(scanned({ pose }), { pose: { ...pose, offset: [0.6, -0.8, 0] }, hull: 'cylinder' });
  expect(codes).toEqual(['pose-misfit']);
});

test.each([
  [{ pose: { offset: [100, 0, 0] } }, /does not fit in the range as it stands/],
  [{ pose: { pitch: 30 } }, /pitch must be within ±15°/],
  [{ pose: { yaw: Number.NaN, roll: 1 } }, /pose takes an offset of three lengths/],
  [{ pose: { roll: 1 }, floor: resolveGround('pec', frequencyHz), wheelsZ: -0.4 }, /the wheels stand on it/],
])('%j is refused', (options, message) => {
  expect(() => reconstruct(scanned(), { vehicleBox: BOX, ...options })).toThrow(message);
});
