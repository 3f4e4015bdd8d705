import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { angularAt, relativeError } from './arbitraries.ts';

const angles = fc.integer({ min: 5, max: 309 }).map((hundredths) => hundredths / 100);

describe('the angular functions', () => {
  it('are the closed forms of order 2', () => {
    fc.assert(
      fc.property(angles, (theta) => {
        const [c, s] = [Math.cos(theta), Math.sin(theta)];
        const legendre = [Math.sqrt(5 / 8) * (3 * c * c - 1), Math.sqrt(15 / 4) * s * c, Math.sqrt(15 / 16) * s * s];
        const found = [0, 1, 2].map((m) => angularAt(m, 2, theta).p.at(-1) * Math.sqrt(12 * Math.PI));
        expect(relativeError(found, legendre)).toBeLessThan(1e-14);
      }),
    );
  });

  it('have b = dp/dθ and a = m·p/sinθ', () => {
    fc.assert(
      fc.property(fc.nat(30), angles, (m, theta) => {
        const step = 1e-6;
        const [below, here, above] = [-step, 0, step].map((offset) => angularAt(m, 40, theta + offset));
        expect(
          relativeError(
            above.p.map((p, i) => (p - below.p[i]) / (2 * step)),
            here.b,
          ),
        ).toBeLessThan(1e-7);
        expect(
          relativeError(
            here.p.map((p) => (m * p) / Math.sin(theta)),
            here.a,
          ),
        ).toBeLessThan(1e-14);
      }),
    );
  });
});
