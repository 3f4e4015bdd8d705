import { expect, it } from 'vitest';
import { peakSample } from '../../core/metrics/directivity.ts';
import { averagedAzimuthCut, compare } from '../../core/metrics/enl.ts';
import { transformFile } from '../../measurements/transform-file.ts';
import { faultScan, ON_THE_ROAD } from '../faults.ts';

async function run(name, options = {}) {
  const { results, warnings } = await transformFile(faultScan(name), { ...ON_THE_ROAD, hull: 'cylinder', ...options });
  return { ...results[0], warnings, codes: warnings.map(({ code }) => code) };
}

it('the sound scan has no warning', async () => {
  expect((await run('base')).warnings).toEqual([]);
});

it.each([
  ['radius-in-mm', /radius.*millimetres.*--actual-radius 4$/, { actualRadiusM: 4 }],
  ['diameter-as-radius', /radius.*diameter.*--actual-radius 4$/, { actualRadiusM: 4 }],
  ['other-time-convention', /time convention.*--time-convention=-iwt/, { read: { timeConvention: '-iwt' } }],
  ['metal-floor-not-given', /reflecting floor.*--floor pec/, { floor: 'pec', ground: 'pec' }],
  ['metal-floor-blamed-on-time', /reflecting floor.*--floor pec/, { floor: 'pec', ground: 'pec' }],
])('%s is named and not trusted, and what the warning advises mends it', async (name, message, advised) => {
  const { warnings, reconstruction } = await run(name);
  expect(warnings.map((warning) => warning.message)).toEqual([expect.stringMatching(message)]);
  expect(reconstruction.unsound).toBe(true);
  expect((await run(name, advised)).warnings).toEqual([]);
});

it('conjugated, the scan in the other time convention has no ripple', async () => {
  const cut = averagedAzimuthCut(
    (await run('other-time-convention', { ground: undefined, read: { timeConvention: '-iwt' } })).pattern,
  );
  expect(20 * Math.log10(Math.max(...cut) / Math.min(...cut))).toBeLessThan(0.5);
});

it('wheels in centimetres are refused by their unit', async () => {
  await expect(run('base', { wheelsZ: -40 })).rejects.toThrow(/unit.*centimetres write --wheels-z=-40cm/);
});

it('amplitudes alone are not trusted', async () => {
  const { codes, reconstruction } = await run('amplitude-only');
  expect([codes, reconstruction.unsound]).toEqual([['no-phase'], true]);
});

it('a flipped lowest probe is named and mended', async () => {
  const { warnings, pattern } = await run('lowest-probe-flipped');
  expect(warnings).toEqual([
    { code: 'faulty-probe', message: expect.stringMatching(/108° has its sign flipped.*corrected/) },
  ]);
  expect(compare((await run('base')).pattern, pattern).enlDb).toBeLessThan(-45);
});

it('half a decibel on the lowest probe is named, and the peak is that of the other rows', async () => {
  const name = 'lowest-probe-0.5dB';
  const [mended, without, kept] = [
    await run(name),
    await run(name, { dropRows: [108] }),
    await run(name, { mend: false }),
  ];
  expect(mended.warnings).toEqual([
    { code: 'faulty-probe', message: expect.stringMatching(/108° is off by \+0\.(4[89]|5[0-2]) /) },
  ]);
  const peakOf = ({ pattern }) => 10 * Math.log10(peakSample(pattern).power);
  expect(Math.abs(peakOf(mended) - peakOf(without))).toBeLessThan(0.3);
  expect(compare(without.pattern, mended.pattern).enlDb).toBeLessThan(
    compare(without.pattern, kept.pattern).enlDb - 10,
  );
});

it('rows of zeros are no part of the scan', async () => {
  const { codes, reconstruction, pattern } = await run('zero-filled', { vehicleBox: undefined });
  expect(codes).toEqual(['filled-rows', 'box-chosen']);
  expect(reconstruction.near.grid.thetaDeg.at(-1)).toBe(108);
  expect(compare((await run('base')).pattern, pattern).enlDb).toBeLessThan(-40);
});
