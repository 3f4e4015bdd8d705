import { expect, test } from 'vitest';
import { abs, div, sub } from '../../core/complex.ts';
import { DEG } from '../../core/constants.ts';
import { peakLength } from '../../core/fields/field.ts';
import { emulateNearField } from '../../emulator/near-field.ts';
import { CLOUD, COARSE, electric, port } from './support.ts';

const measure = (impairments, options) =>
  emulateNearField({ sources: CLOUD, frequencyHz: 2e8, grid: COARSE, impairments, ...options });
const clean = measure({});
const db = (ratio) => 20 * Math.log10(abs(ratio));

test('an error of the pattern is as stated at 30° off the axis, and nothing on it', () => {
  // From the probe at the zenith, this source is 30° off the axis.
  const ratioAt = (x) => {
    const options = { sources: [electric([x, 0, 0], [0, 1, 0])], frequencyHz: 2e10 };
    return db(
      div(port(measure({ probePattern: { fixed: 0.5 } }, options), 0, 0, 1), port(measure({}, options), 0, 0, 1)),
    );
  };
  expect(ratioAt(4 * Math.tan(30 * DEG))).toBeCloseTo(0.5, 2);
  expect(ratioAt(0)).toBeCloseTo(0, 2);
});

test('non-linearity is as stated for each 20 dB under the peak', () => {
  const [before, after] = [clean, measure({ nonlinearity: { fixed: 0.1 } })].map((near) => port(near, 2, 3, 0));
  expect(db(div(after, before))).toBeCloseTo(-0.1 * Math.log10(abs(before) / peakLength(clean.values)), 9);
});

test('a turned probe keeps the length of what it reads, and an impure one leaks the stated share', () => {
  const length = (near) => Math.hypot(abs(port(near, 2, 3, 0)), abs(port(near, 2, 3, 1)));
  expect(length(measure({ probeAlignment: 5 })) / length(clean)).toBeCloseTo(1, 12);
  const leaked = sub(port(measure({ probePolarisation: -30 }), 2, 3, 0), port(clean, 2, 3, 0));
  expect(db(div(leaked, port(clean, 2, 3, 1)))).toBeCloseTo(-30, 9);
});

test('leakage is the same all round, and has the stated length', () => {
  const leaky = measure({ leakage: -40 });
  const [first, other] = [0, 5].map((column) => sub(port(leaky, 2, column, 0), port(clean, 2, column, 0)));
  expect(abs(div(first, other))).toBeCloseTo(1, 9);
  expect((Math.SQRT2 * abs(first)) / peakLength(clean.values)).toBeCloseTo(0.01, 9);
});
