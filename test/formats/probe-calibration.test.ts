import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readProbeCalibration } from '../../formats/probe-calibration.ts';
import { scratchFolder } from '../cli/run.ts';

const path = join(scratchFolder(), 'probes.csv');
const read = (text) => {
  writeFileSync(path, text);
  return readProbeCalibration(path);
};
const HEAD = 'theta_deg,port,frequency_mhz,gain_db,phase_deg\n';
const TWO = `${HEAD}10,theta,200,6,-170\n10,theta,100,0,170\n10,phi,100,0,0\n10,phi,200,0,0\n`;

test('gain is interpolated in dB, and phase the shorter way round', () => {
  const [{ thetaDeg, gains }] = read(TWO)(150e6);
  expect(thetaDeg).toBe(10);
  expect(gains).toEqual([
    { re: expect.closeTo(-(10 ** 0.15), 9), im: expect.closeTo(0, 9) },
    { re: 1, im: 0 },
  ]);
});

test("a spreadsheet's table without frequencies holds at all of them", () => {
  const text =
    '\ufeff# by hand\r\nPort;Theta_deg;theta_to_deg;gain_db;phase_deg;\r\n"θ";2,5;5;20;0\r\nPhi;2,5;5;0;0\r\n;;;;\r\n';
  expect(read(text)(1e9)).toEqual([
    {
      thetaDeg: 2.5,
      thetaToDeg: 5,
      gains: [
        { re: 10, im: 0 },
        { re: 1, im: 0 },
      ],
    },
  ]);
});

test.each([
  [TWO, 250e6, /calibrated from 100 MHz to 200 MHz, not at 250 MHz/],
  [TWO.replace('-170', '20'), 150e6, /2.*turns by more than 90°/],
  [`${HEAD}10,theta,100,0,0\n`, 100e6, /the phi port of the probe at θ = 10° has no row/],
  [`${TWO}10,phi,200,1,0\n`, 100e6, /6.*an earlier row for this frequency/],
  [`${HEAD}10,H,100,0,0\n`, 100e6, /port must be theta or phi/],
  [`${HEAD}10,phi,100,,0\n`, 100e6, /under gain_db must be a number/],
  [`${HEAD}10,phi,100,0,5,0\n`, 100e6, /more cells than there are columns/],
  [TWO.replace('gain_db', 'gain_linear'), 100e6, /gain_linear.* is unknown/],
  [HEAD, 100e6, /it has no rows/],
])('a faulty table is refused (%#)', (text, frequencyHz, message) => {
  expect(() => read(text)(frequencyHz)).toThrow(message);
});
