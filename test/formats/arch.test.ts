import { describe, expect, test } from 'vitest';
import { readFields } from '../../formats/read.ts';
import { roadfield, scratchFolder } from '../cli/run.ts';
import { hasShared, SHARED } from '../shared.ts';
import { filesIn, missOf, RAD } from './support.ts';

const { path } = filesIn(scratchFolder());

/** F = −j·k·Z0/(4π)·p⊥·exp(jk·r̂·a) of the moment p = (1, 0.6j, 0.8)·1e-4 A·m at a = (0.01, −0.008, 0.006) m. */
const dipoleAt = (frequencyHz) => (theta, phi) => {
  const k = (2 * Math.PI * frequencyHz) / 299_792_458;
  const [st, ct, sp, cp] = [theta, phi].flatMap((deg) => [Math.sin(deg * RAD), Math.cos(deg * RAD)]);
  const size = (1e-4 * k * 376.730313) / (4 * Math.PI);
  const phase = k * (0.01 * st * cp - 0.008 * st * sp + 0.006 * ct) - Math.PI / 2;
  const [cos, sin] = [size * Math.cos(phase), size * Math.sin(phase)];
  const across = [
    [ct * cp - 0.8 * st, 0.6 * ct * sp],
    [-sp, 0.6 * cp],
  ];
  return across.flatMap(([re, im]) => [re * cos - im * sin, re * sin + im * cos]);
};

describe.skipIf(!hasShared('the raw file of a 15-probe arch'))('the raw file of a 15-probe arch', () => {
  test('goes through transform with no box, and gives its closed form', async () => {
    const run = roadfield(['transform', `${SHARED}files/trx/closed-form-dipole.trx`, '--out', path('far.csv')]);
    expect(run.status, run.stderr).toBe(0);
    const fields = await readFields(path('far.csv'));
    expect(fields.map(({ frequencyHz }) => frequencyHz)).toEqual([2.4e9, 2.45e9, 2.5e9]);
    for (const field of fields) {
      expect([field.grid.thetaDeg.length, field.grid.phiDeg.length]).toEqual([9, 16]);
      expect(20 * Math.log10(missOf(field, dipoleAt(field.frequencyHz)))).toBeLessThan(-60);
    }
  });
});
