import { describe, expect, it } from 'vitest';
import { allRows, gainOf, struck, swapped, withGain } from '../../../../bench/slip-kinds.ts';
import { complex } from '../../../../core/complex.ts';
import { seededRandom } from '../../../../core/random.ts';
import { checkScan } from '../../../../core/truncation/checks/check-scan.ts';
import { CAR, codes, vehicle, WHEELS_Z } from '../support.ts';

const options = { vehicleBox: CAR, wheelsZ: WHEELS_Z };
const range = { frequencyHz: 150e6, step: 5 };
const { near } = vehicle({ ...range, impairments: { noise: -65 } });
const messages = ({ warnings }) => warnings.map(({ message }) => message);
const largestError = ({ scan }) =>
  Math.max(...scan.near.values.map((value, at) => Math.abs(value - near.values[at]))) / scan.peak;

describe('a faulty probe is named with its fault, and corrected', () => {
  it.each([
    [withGain(near, { rows: [22] }, gainOf(-0.5)), /^the probe at θ = 110° is off by −0\.(4[5-9]|5[0-5]) ± .* dB/],
    [withGain(near, { rows: [9], port: 1 }, gainOf(0, 4)), /^the Eφ port at θ = 45° .* and \+(3\.9|4\.[01]) ± /],
    [withGain(near, { rows: [0], port: 0 }, complex(-1)), /^the Eθ port at θ = 0° has its sign flipped/],
    [swapped(near, { rows: [21] }), /^the probe at θ = 105° has its two ports swapped/],
    [withGain(near, { rows: [12], half: true }, gainOf(1)), /θ = 60°, for φ under 180°, is off by \+(0\.99|1\.0)/],
    [withGain(near, { rows: [20, 21, 22] }, gainOf(2, 10)), /θ = 100°, 105°, 110° is off by \+(1\.99|2\.0)/],
    [withGain(near, { rows: allRows(near).slice(14) }, gainOf(1)), /θ = 70° to 110° is off by \+(0\.99|1\.0)/],
  ])('%#: %2$s', (faulty, message) => {
    const checked = checkScan(faulty, options);
    expect(messages(checked)).toEqual([expect.stringMatching(message)]);
    expect(checked.unsound).toBe(false);
    expect(largestError(checked)).toBeLessThan(3e-3);
  });

  it('among others, with no box', () => {
    const faulty = swapped(withGain(near, { rows: [22] }, gainOf(2)), { rows: [5] });
    const checked = checkScan(faulty, { wheelsZ: WHEELS_Z });
    expect(messages(checked).slice(1)).toEqual([expect.stringMatching(/25°.*swapped/), expect.stringMatching(/110°/)]);
    expect(largestError(checked)).toBeLessThan(0.01);
  });

  it('among probes that all differ a little', () => {
    const rough = vehicle({ ...range, impairments: { noise: -60, gainMismatch: 0.1, phaseMismatch: 1 } }).near;
    expect(codes(checkScan(rough, options))).not.toContain('faulty-probe');
    const named = checkScan(withGain(rough, { rows: [15] }, complex(-1)), options).warnings.filter(
      ({ code }) => code !== 'poor-fit',
    );
    expect(named).toEqual([{ code: 'faulty-probe', message: expect.stringContaining('θ = 75°') }]);
  });
});

describe('a row that cannot be corrected is left out', () => {
  const random = seededRandom(1);
  it.each([
    ['dead', withGain(near, { rows: [22], port: 1 }, complex(0)), 110, /Eφ port is dead/],
    ['noisy', struck(near, { rows: [8] }, (at, v) => v[at] * (1 + 0.3 * random.normal())), 40, /no gain or phase/],
  ])('%s', (_, faulty, theta, message) => {
    const { scan, warnings } = checkScan(faulty, options);
    expect(warnings).toHaveLength(1);
    expect(warnings[0].message).toMatch(message);
    expect(warnings[0].message).toMatch(new RegExp(`θ = ${theta}°.* left out`));
    expect(scan.range.thetaDeg).toEqual(near.grid.thetaDeg.filter((each) => each !== theta));
  });
});

it('the null of an upright dipole is no dead port', () => {
  const sources = [{ type: 'electric-dipole', position: [0, 0, 0], moment: [0, 0, 1].map((part) => complex(part)) }];
  const lone = vehicle({ ...range, sources, impairments: { noise: -60, deadProbes: [70] } }).near;
  expect(messages(checkScan(lone, options))).toEqual([expect.stringContaining('received at θ = 70°.')]);
});

it('without mending, the data stay as measured and nothing is trusted', () => {
  const faulty = withGain(near, { rows: [22] }, gainOf(1));
  const checked = checkScan(faulty, { ...options, mend: false });
  expect([codes(checked), checked.unsound]).toEqual([['faulty-probe'], true]);
  expect(checked.scan.near.values).toEqual(faulty.values);
  expect(checkScan(faulty, { ...options, dropRows: [110] }).warnings).toEqual([]);
  expect(() => checkScan(faulty, { ...options, dropRows: [109] })).toThrow(/no row at θ = 109°.*nearest is at 110°/);
});

it.each([
  ['swap', swapped(near, { rows: allRows(near) })],
  ['flip', withGain(near, { rows: allRows(near), port: 1 }, complex(-1))],
  [
    'clockwise',
    struck(near, { rows: allRows(near) }, (at, v) => v[at - 4 * ((at >> 2) % 72) + 4 * ((72 - ((at >> 2) % 72)) % 72)]),
  ],
])('a fault of the wiring is named, and undone by %s', (rewire, faulty) => {
  const checked = checkScan(faulty, options);
  expect([codes(checked), checked.unsound]).toEqual([['miswired-ports'], true]);
  expect(largestError(checkScan(faulty, { ...options, rewire }))).toBe(0);
});
