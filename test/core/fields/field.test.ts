import fc from 'fast-check';
import { expect, test } from 'vitest';
import { peakLength } from '../../../core/fields/field.ts';

const places = fc
  .integer({ min: 1, max: 3000 })
  .chain((samples) => fc.tuple(fc.constant(samples), fc.nat(samples - 1)));

test('peakLength finds the longest sample wherever it stands', () => {
  fc.assert(
    fc.property(places, ([samples, place]) => {
      const values = new Float64Array(4 * samples).fill(2);
      values.set([1, -2, 2, -4], 4 * place);
      expect(peakLength(values)).toBe(5);
    }),
  );
  expect(peakLength(new Float64Array(0))).toBe(0);
});

test('peakLength hides no value that is not finite', () => {
  fc.assert(
    fc.property(places, fc.nat(3), fc.constantFrom(Number.NaN, -Infinity), ([samples, place], part, value) => {
      const values = new Float64Array(4 * samples).fill(1);
      values[4 * place + part] = value;
      expect(peakLength(values)).toBe(Math.abs(value));
    }),
  );
});
