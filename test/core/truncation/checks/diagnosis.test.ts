import { describe, expect, it } from 'vitest';
import { InputError } from '../../../../core/errors.ts';
import { selectRows } from '../../../../core/fields/field.ts';
import { compare } from '../../../../core/metrics/enl.ts';
import { reconstruct } from '../../../../core/truncation/reconstruct.ts';
import { CAR, codes, vehicle, WHEELS_Z } from '../support.ts';

const options = { vehicleBox: CAR, wheelsZ: WHEELS_Z, hull: 'cylinder' };
const { near, exact, ground } = vehicle({ frequencyHz: 300e6, count: 30 });
const changed = (change) => ({
  ...near,
  values: near.values.map((value, at) => change(value, at, Math.floor(at / 720))),
});

describe('data that do not fit the model', () => {
  it.each(['zp', 'imf', 'eqc'])('in the other time convention are named by %s', (method) => {
    const conjugate = changed((value, at) => (at % 2 ? -value : value));
    expect(codes(reconstruct(conjugate, { ...options, method }))).toEqual(['time-convention']);
  });

  it('from a dead probe name its angle', () => {
    const { warnings } = reconstruct(
      changed((value, _, row) => (row === 23 ? 0 : value)),
      options,
    );
    expect(warnings).toEqual([{ code: 'dead-probe', message: expect.stringContaining('at θ = 46°.') }]);
  });

  it('from one dead port on one side of the arch do too', () => {
    const half = changed((value, at, row) => (row === 30 && at % 4 < 2 && at % 720 < 360 ? 0 : value));
    expect(reconstruct(half, options).warnings[0].message).toContain('at θ = 60°.');
  });

  it('in too small a box are named, and fitted in a larger one', () => {
    const result = reconstruct(near, { ...options, vehicleBox: CAR.map((side) => 0.6 * side) });
    expect(codes(result)).toEqual(['box-too-small']);
    const far = result.pattern({ ground: ground('asphalt') });
    expect(compare(exact(far, ground('asphalt')), far).enlDb).toBeLessThan(-50);
  });

  it.each([
    [{ frequencyHz: 240e6 }, /about (290|300|310) MHz/],
    [{ frequencyHz: 600e6 }, /about (290|300|310) MHz/],
    [{ radiusM: 3.2 }, /radius of about (3\.[89]|4|4\.[1-5]) m/],
  ])('at a wrong %o suggest one near the right one', (wrong, suggestion) => {
    expect(reconstruct({ ...near, ...wrong }, options).warnings).toEqual([
      { code: 'wrong-frequency-or-radius', message: expect.stringMatching(suggestion) },
    ]);
  });

  it('from mismatched probes blame no geometry', () => {
    const mismatched = vehicle({ frequencyHz: 300e6, impairments: { gainMismatch: 0.5, phaseMismatch: 4 } });
    expect(codes(reconstruct(mismatched.near, options))).toEqual(['poor-fit']);
  });
});

it('a frequency without its unit, and a scan that ends above the horizon, are warned of', () => {
  const quick = { ...options, method: 'zp', diagnose: false };
  expect(codes(reconstruct({ ...near, frequencyHz: 300 }, quick))).toEqual(['small-range']);
  expect(codes(reconstruct(selectRows(near, [0, 1, 2, 3]), quick))).toEqual(['short-scan']);
});

describe('with no box', () => {
  it.each([
    [undefined, -55],
    [-50, -40],
  ])('one is chosen and named, with noise at %s dB', (noise, limit) => {
    const cloud = vehicle({ frequencyHz: 300e6, count: 30, impairments: { noise } });
    const result = reconstruct(cloud.near, { wheelsZ: WHEELS_Z });
    expect(codes(result)).toEqual(['box-chosen']);
    const [, radius, , , bottom, top] = result.vehicleBox;
    expect(radius).toBeGreaterThan(2.2);
    expect(bottom).toBeLessThanOrEqual(-0.2);
    expect(top).toBeGreaterThanOrEqual(1);
    const far = result.pattern({ ground: ground('asphalt') });
    expect(compare(cloud.exact(far, ground('asphalt')), far).enlDb).toBeLessThan(limit);
  });
});

describe('a step that is too coarse', () => {
  const coarse = (step) => vehicle({ frequencyHz: 600e6, count: 30, step }).near;

  it('is refused when the data are aliased, with a step that would do', () => {
    expect(() => reconstruct(coarse(10), options)).toThrow(/aliased: a step of 10° .* a step of 4° would do/);
    expect(() => reconstruct(coarse(10))).toThrow(/aliased.*would do/);
  });

  it('is warned of when it is marginal, and the step that it names is not', () => {
    expect(codes(reconstruct(coarse(5), options))).toContain('undersampled');
    expect(codes(reconstruct(coarse(4), options))).toEqual([]);
  });
});

it.each([
  ['NaN', changed((value, at) => (at === 3 * 720 + 8 ? Number.NaN : value)), {}, /θ = 6°, φ = 4° is NaN/],
  ['a field of zeros', changed(() => 0), {}, /zero everywhere/],
  ['a far field', { ...near, kind: 'far-field' }, {}, /far field already/],
  ['two rows', selectRows(near, [0, 1]), {}, /at least 3 values of θ/],
  ['half a turn', { ...near, grid: { ...near.grid, phiDeg: near.grid.phiDeg.map((phi) => phi / 2) } }, {}, /all round/],
  ['a vehicle that does not fit', near, { vehicleBox: [-4, 4, -1, 1, 0, 1] }, /does not fit/],
  ['an order past the grid', near, { method: 'zp', order: 90 }, /up to 89, not 90/],
  ['an unknown method', near, { method: 'svd' }, /not a method/],
  ['a box hull with no box', near, { vehicleBox: undefined, hull: 'box' }, /needs the vehicle box/],
])('%s is bad input', (_, field, overrides, message) => {
  const attempt = () => reconstruct(field, { ...options, ...overrides });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});
