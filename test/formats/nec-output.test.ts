import { describe, expect, test } from 'vitest';
import { readNecCurrents } from '../../formats/nec-currents.ts';
import { parseNecOutput } from '../../formats/nec-output.ts';
import { scratchFolder } from '../cli/run.ts';
import { hasNec2c, solve } from './nec.ts';
import { filesIn, mismatch, missOf, RAD } from './support.ts';

const folder = scratchFolder();
const { read, save } = filesIn(folder);
const FEED = ['EX 0 1 4 0 1 0', 'FR 0 1 0 0 299.8 0'];

/** r·E of the segments as short dipoles. */
const patternOf =
  ({ segments, wavelengthM }) =>
  (theta, phi) => {
    const [st, ct, sp, cp] = [theta, phi].flatMap((deg) => [Math.sin(deg * RAD), Math.cos(deg * RAD)]);
    const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    return [
      [ct * cp, ct * sp, -st],
      [-sp, cp, 0],
    ].flatMap((unit) => {
      const sum = [0, 0];
      for (const { centre, direction, lengthM, current } of segments) {
        const size = (376.73 / 2) * (lengthM / wavelengthM) * dot(direction, unit);
        const phase = (2 * Math.PI * dot(centre, [st * cp, st * sp, ct])) / wavelengthM - Math.PI / 2;
        sum[0] += size * (current.re * Math.cos(phase) - current.im * Math.sin(phase));
        sum[1] += size * (current.re * Math.sin(phase) + current.im * Math.cos(phase));
      }
      return sum;
    });
  };

describe.skipIf(!hasNec2c)('nec2c output', () => {
  test('the currents radiate the printed pattern, with signed θ and with a range', async () => {
    const cards = ['RP 0 25 12 1000 -180 0 15 15', 'RP 0 7 13 1010 0 0 30 30 100.3'];
    const [run] = await parseNecOutput(solve(folder, [...FEED, ...cards]), 'dipole');
    expect(run).toMatchObject({ frequencyHz: 299.8e6, wavelengthM: 1, overGround: false });
    expect(run.patterns.map(({ grid }) => grid.phiDeg.length)).toEqual([24, 12]);
    for (const pattern of run.patterns) expect(missOf(pattern, patternOf(run))).toBeLessThan(5e-3);
  });

  test('a distant near field is the pattern over r, at each radius', async () => {
    const output = solve(folder, [...FEED, 'NE 1 2 12 7 300 0 0 100 30 30', 'RP 0 7 12 1000 0 0 30 30']);
    const far = await read(output);
    expect([far.field.kind, ...far.warnings]).toEqual(['far-field', 'both-kinds']);
    const { fields } = await read(output, { kind: 'near-field' });
    expect(fields.map(({ radiusM }) => radiusM)).toEqual([300, 400]);
    for (const { values, radiusM } of fields)
      expect(mismatch(far.field.values, values, 1 / radiusM)).toBeLessThan(5e-3);
    expect((await read(output, { radiusM: 400 })).fields).toHaveLength(1);
  });

  test('rows at a null, which have no SENSE, and steps printed with two decimals', async () => {
    const output = solve(folder, ['GN 2 0 0 0 4 0.01', ...FEED, 'RP 0 33 8 1000 0 0 5.625 51.42857'], 'GE 1');
    const { field } = await read(output);
    expect(field.grid.thetaDeg).toEqual(Array.from({ length: 17 }, (_, i) => i * 5.625));
    expect(field.grid.phiDeg).toHaveLength(7);
    expect(Math.max(...field.values.slice(-28).map(Math.abs))).toBeLessThan(1e-5);
  });

  test('currents are picked by frequency', async () => {
    const path = save(solve(folder, [FEED[0], 'FR 0 2 0 0 600.015 100', 'XQ']));
    const segments = await readNecCurrents(path, 7e8);
    expect(segments).toHaveLength(11);
    expect(mismatch([0.125, 0.05, 0.25], segments[5].centre)).toBeLessThan(2e-4);
    await expect(readNecCurrents(path, 8e8)).rejects.toThrow(/only at 600.015 MHz, 700.015 MHz/);
  });

  test('refusals', async () => {
    const output = solve(folder, [...FEED, 'RP 0 7 12 1000 0 0 30 30']);
    await expect(read(output.slice(0, output.lastIndexOf('\n    0.00    330.00')))).rejects.toThrow(
      /ends within the table/,
    );
    await expect(read(solve(folder, [...FEED, 'NE 0 2 2 2 1 1 1 1 1 1']))).rejects.toThrow(/no near field on a sphere/);
    await expect(readNecCurrents(save(solve(folder, ['PT 0 1 2 3', ...FEED, 'XQ'])), 299.8e6)).rejects.toThrow(
      /no table|lacks/,
    );
    await expect(readNecCurrents(save('CE\nGE\nEN\n'), 299.8e6)).rejects.toThrow(/for a deck, run/);
  });
});
