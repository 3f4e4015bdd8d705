import { describe, expect, it } from 'vitest';
import { allRows, amplitudeOnly, conjugate, padded, struck } from '../../../../bench/slip-kinds.ts';
import { complex } from '../../../../core/complex.ts';
import { resolveGround } from '../../../../core/grounds/materials.ts';
import { checkScan } from '../../../../core/truncation/checks/check-scan.ts';
import { readNearFields } from '../../../../formats/read.ts';
import { hasShared, SHARED } from '../../../shared.ts';
import { CAR, codes, vehicle, WHEELS_Z } from '../support.ts';

const options = { vehicleBox: CAR, wheelsZ: WHEELS_Z };
const range = { frequencyHz: 150e6, step: 5, impairments: { noise: -60 } };
const { near } = vehicle(range);
const dipole = (position, moment = [0, 0, 1]) => [
  { type: 'electric-dipole', position, moment: moment.map((part) => complex(part)) },
];

it.each([
  [400, 'centimetres'],
  [4 / 0.0254, 'inches'],
  [4 / 0.3048, 'feet'],
])('a radius of %d m is named as one in %s', (radiusM, unit) => {
  const { warnings, unsound } = checkScan({ ...near, radiusM }, options);
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringMatching(`in ${unit}.*--actual-radius 4$`)]);
  expect(unsound).toBe(true);
});

it('wheels outside the range are refused if no vehicle has them there, and else warned of', () => {
  expect(() => checkScan(near, { wheelsZ: -400 })).toThrow(/millimetres write --wheels-z=-400mm/);
  expect(() => checkScan(near, { wheelsZ: -15.7 })).toThrow(/Check its unit/);
  expect(codes(checkScan(near, { ...options, wheelsZ: -4.5 }))).toEqual(['wheels-far']);
});

it('the other time convention is named with no box', () => {
  expect(codes(checkScan(conjugate(near), { wheelsZ: WHEELS_Z }))).toEqual(['box-chosen', 'time-convention']);
});

it.each([
  ['amplitudes', amplitudeOnly(near)],
  ['real parts', struck(near, { rows: allRows(near) }, (at, v) => (at & 1 ? 0 : v[at]))],
  [
    'radians that were read as degrees',
    struck(near, { rows: allRows(near) }, (at, v) => {
      const [re, im] = [v[at & ~1], v[at | 1]];
      return Math.hypot(re, im) * (at & 1 ? Math.sin : Math.cos)((Math.atan2(im, re) * Math.PI) / 180);
    }),
  ],
])('%s have no phase', (_, flat) => {
  expect(codes(checkScan(flat, options))).toEqual(['no-phase']);
});

it.each(['zeros', 'copies'])('rows that are filled with %s are left out', (fill) => {
  const checked = checkScan(padded(near, fill), options);
  expect([codes(checked), checked.scan.near.values]).toEqual([['filled-rows'], near.values]);
});

it('a cut of zeros is named', () => {
  const gapped = struck(near, { rows: allRows(near) }, (at, v) => ((at >> 2) % 72 === 3 ? 0 : v[at]));
  expect(checkScan(gapped, options).warnings).toContainEqual({
    code: 'filled-cuts',
    message: expect.stringContaining('φ = 15°'),
  });
});

it('a floor that was stated and was not there is named', () => {
  const short = vehicle({ ...range, thetaMax: 95 }).near;
  const { warnings } = checkScan(short, { ...options, floor: resolveGround('pec', 150e6) });
  expect(warnings).toEqual([{ code: 'wrong-floor', message: expect.stringContaining('Leave out --floor') }]);
});

describe('no slip is found in', () => {
  it.each([
    ['an upright dipole at the centre', dipole([0, 0, 0])],
    ['a level one', dipole([0, 0, 0], [1, 0, 0])],
    ['one on the axis', dipole([0, 0, 0.6]), true],
    ['one on the roof', dipole([-0.9, 0.2, 1]), true],
    ['one in a bottom corner', dipole([2.25, 0.9, -0.2], [0, 1, 0])],
  ])('%s', (_, sources, blind = false) => {
    const lone = vehicle({ frequencyHz: 200e6, step: 5, sources, impairments: { noise: -70 } }).near;
    expect(codes(checkScan(lone, options))).toEqual([]);
    if (blind) expect(codes(checkScan(lone))).toEqual(['box-chosen']);
  });

  it
    .skipIf(!hasShared('the checks on full-wave scans'))
    .each([['saloon/100-roof', [-2.41, 2.41, -0.91, 0.91, -0.23, 1.71]]])('%s', async (folder, vehicleBox) => {
    const [solved] = await readNearFields(`${SHARED}vehicles/${folder}/near-absorber.csv.gz`);
    expect(codes(checkScan(solved, { vehicleBox, wheelsZ: WHEELS_Z }))).toEqual([]);
    expect(codes(checkScan(solved))).toEqual(['box-chosen']);
  });
});
