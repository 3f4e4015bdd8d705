import { expect, test } from 'vitest';
import * as make from '../formats/fixtures.ts';
import { filesIn } from '../formats/support.ts';
import { roadfield, scratchFolder } from './run.ts';

const { save, path } = filesIn(scratchFolder());

test('info gives the fixed keys, or text', () => {
  const file = save(make.sph([-5.6030521, 0]));
  expect(JSON.parse(roadfield(['info', file, '--json']).stdout)).toMatchObject({
    format: 'ticra-sph',
    kind: 'far-field',
    frequenciesHz: [299_792_000],
    peakDirectivityDbi: expect.closeTo(1.761, 3),
  });
  const { stdout } = roadfield(['info', file, '--at', '90,-10', '--time-convention', '-iwt']);
  expect(stdout).toMatch(/radiated power +394.511 W\nEθ +188.365 V at -90.00°/);
});

test('convert asks for a frequency only where the format needs one', () => {
  const file = save(make.cut({ along: [0, 30, 4] }));
  expect(roadfield(['convert', file, path('a.csv')])).toMatchObject({ status: 0, stdout: '' });
  expect(roadfield(['convert', file, path('a.ffs')])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--frequency/),
  });
  const { status, stderr } = roadfield(['convert', file, path('a.ffs'), '--frequency', '0.6 GHz']);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/warning: .*filled in with zeros/)]);
  expect(JSON.parse(roadfield(['info', path('a.ffs'), '--json']).stdout).frequenciesHz).toEqual([6e8]);
});
