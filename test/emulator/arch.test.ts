import { expect, test } from 'vitest';
import { regularGrid } from '../../core/fields/grid.ts';
import { archGrid, scanOf } from '../../emulator/arch.ts';
import { emulateNearField } from '../../emulator/near-field.ts';
import { CLOUD } from './support.ts';

const range = { step: 2, thetaMax: 110 };

test('oversampling fills the gaps between probes', () => {
  expect(archGrid(undefined, range)).toEqual(regularGrid(2, 110));
  expect(archGrid({ spacing: 5, oversampling: 5, turntableStep: 3 }, range)).toEqual(regularGrid(1, 110, 3));
  expect(archGrid({ probes: [10, 20, 40], oversampling: 2 }, range).thetaDeg).toEqual([10, 15, 20, 30, 40]);
});

test('on one side a probe takes whole rows, one for each tilt, over a whole turn', () => {
  const scan = scanOf(regularGrid(10, 30, 180), { oversampling: 2 });
  expect([...scan.probe]).toEqual([0, 0, 0, 0, 1, 1, 1, 1]);
  expect([...scan.reading]).toEqual([0, 2, 1, 3, 0, 2, 1, 3]);
  expect([0, 10, 20, -20].map(scan.probeAt)).toEqual([0, undefined, 1, undefined]);
});

test('on both sides half a turn does, and a tilt that lowers one side raises the other', () => {
  const scan = scanOf(regularGrid(10, 30, 180), { sides: 2, oversampling: 3 });
  expect(scan.stopCount).toBe(1);
  expect([...scan.probe]).toEqual([0, 0, 0, 2, 0, 2, 1, 2]);
  expect([...scan.reading]).toEqual([0, 0, 1, 2, 2, 1, 0, 0]);
  expect([30, -30].map(scan.probeAt)).toEqual([1, 2]);
});

test('without a probe at the zenith the two sides share none', () => {
  expect([...scanOf({ thetaDeg: [5, 15], phiDeg: [0, 180] }, { sides: 2 }).probe]).toEqual([0, 2, 1, 4]);
});

test('a faultless arch measures the plain field on its grid', () => {
  const common = { sources: CLOUD, frequencyHz: 2e8 };
  const arch = { sides: 2, spacing: 20, oversampling: 2, turntableStep: 30 };
  expect(emulateNearField({ ...common, arch })).toEqual(
    emulateNearField({ ...common, grid: regularGrid(10, 110, 30) }),
  );
});

test('an arch that cannot be built is refused with its key', () => {
  expect(() => archGrid({ sides: 2, turntableStep: 40 }, range)).toThrow(/arch.turntableStep/);
  expect(() => archGrid({ oversampling: 1.5 }, range)).toThrow(/arch.oversampling/);
  expect(() => archGrid({ probes: [20, 10] }, range)).toThrow(/arch.probes/);
});
