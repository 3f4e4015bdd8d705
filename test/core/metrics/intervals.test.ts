import fc from 'fast-check';
import { expect, it } from 'vitest';
import { samplePower } from '../../../core/fields/field.ts';
import { boundingPatterns, intervalDb, isDetermined } from '../../../core/metrics/intervals.ts';

const grid = { thetaDeg: [80], phiDeg: [0] };
const vector = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { minLength: 4, maxLength: 4 });

it('the bounding patterns hold any field that is within the widest bar', () => {
  fc.assert(
    fc.property(vector, vector, (values, error) => {
      const total95 = Float64Array.of(Math.hypot(...error) + 1e-9);
      const far = { kind: 'far-field', grid, values: Float64Array.from(values), error95: Float64Array.of(0), total95 };
      const [low, high] = boundingPatterns(far).map((bound) => samplePower(bound.values, 0));
      const truth = Math.hypot(...values.map((value, i) => value + error[i])) ** 2;
      expect([low <= truth, truth <= high]).toEqual([true, true]);
    }),
  );
});

it('a figure is not determined without bars, or where they reach zero or span over 12 dB', () => {
  expect(boundingPatterns({ kind: 'far-field', grid, values: new Float64Array(4) })).toBeUndefined();
  const verdicts = [
    [0, 1],
    [1, 17],
    [1, 15],
  ].map((powers) => isDetermined(intervalDb(powers)));
  expect([...verdicts, isDetermined(undefined)]).toEqual([false, false, true, false]);
});
