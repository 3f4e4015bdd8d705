import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { valueAt } from '../../core/fields/interpolate.ts';
import { describeFile } from '../../formats/info.ts';
import { readFields, readPair } from '../../formats/read.ts';
import { hasShared, SHARED } from '../shared.ts';
import { fieldOf, mismatch } from './support.ts';

const isThere = hasShared('files written by other programs');
const file = (name) => `${SHARED}files/${name}`;
const first = async (name, options) => (await readFields(file(name), options))[0];
const grasp = (kind) => `cut/example_GRASP_10-0-1_spherical_${kind}_farfield.cut`;
const index = isThere ? readFileSync(file('index.tsv'), 'utf8').trim().split('\n').slice(1) : [];

describe.skipIf(!isThere)('files written by other programs', () => {
  test.each(index.map((line) => line.split('\t')))('%s', async (name, format, _source, _licence, frequencies, dbi) => {
    if (format.includes('look-alike')) return expect(describeFile(file(name))).rejects.toThrow(/line 3: .*is not one/);
    const info = await describeFile(file(name));
    expect(info.frequenciesHz).toEqual(frequencies.startsWith('none') ? [] : frequencies.split(',').map(Number));
    if (dbi === 'partial sphere') expect(info.peakDirectivityDbi).toBeNull();
    else expect(Math.abs(info.peakDirectivityDbi - Number(dbi))).toBeLessThan(0.02);
    const doubts = info.warnings.filter(
      ({ code }) => !['no-field', 'unscaled', 'not-measured', 'filled-in'].includes(code),
    );
    expect(doubts).toEqual([]);
  });

  test('the GRASP .sph gives its partner .cut to −150 dB', async () => {
    const name = 'center_element_rhcp_excited_q';
    const [[waves], [cuts]] = await readPair(file(`sph/${name}.sph`), file(`cut/${name}.cut`));
    expect(20 * Math.log10(mismatch(cuts.values, waves.values))).toBeLessThan(-150);
  });

  test('the Feko dipoles give the check values in phase', async () => {
    const [z, xy] = [
      await first('sph/hertzian_dipole_FarField1_299MHz.sph'),
      await first('sph/hertzian_xy_dipole_FarField1_299MHz.sph'),
    ];
    expect(mismatch([0, 188.365, 0, 0], valueAt(z, 90, 0))).toBeLessThan(1e-5);
    expect(mismatch([0, 0, 0, 188.365], valueAt(xy, 90, 135))).toBeLessThan(1e-5);
  });

  test.each([
    [grasp('polar_thetaphi'), grasp('polar_linear'), 1e-8],
    [grasp('polar_thetaphi'), grasp('polar_circular'), 1e-8],
    ['ffs/FF.ffs', 'cst-txt/FF_spherical_lin_sym360.txt', 1e-3],
    ['ffs/FF.ffs', 'cst-txt/FF_L3_lin_pos180.txt', 1e-3],
    ['ffs/FF.ffs', 'cst-txt/FF_L3_circ_pos180.txt', 1e-3],
  ])('%s and %s hold one field', async (a, b, limit) => {
    const [one, other] = [await first(a), await first(b)];
    expect(other.grid).toEqual(one.grid);
    expect(mismatch(one.values, other.values)).toBeLessThan(limit);
  });

  test('conical and polar cuts of one antenna agree, at the pole too', async () => {
    const [conical, polar] = [await first(grasp('conical_thetaphi')), await first(grasp('polar_thetaphi'))];
    const grid = { thetaDeg: conical.grid.thetaDeg, phiDeg: [0, 90, 180, 270] };
    const [a, b] = [conical, polar].map((field) => fieldOf((theta, phi) => valueAt(field, theta, phi), grid).values);
    expect(mismatch(a, b)).toBeLessThan(1e-6);
  });

  test('the .efe at 100 wavelengths is the .ffe over r', async () => {
    const [far, near] = [await first('ffe/strip_dipole.ffe'), await first('efe/strip_dipole.efe')];
    expect(mismatch(far.values, near.values, 1 / near.radiusM)).toBeLessThan(0.01);
  });

  test('the NSI horn is smooth across its pole', async () => {
    const field = await first('nsi/NFSscan_th360ph180.txt');
    for (const phi of [0, 45, 135, 180, 270])
      expect(mismatch(valueAt(field, 0, phi), valueAt(field, 2, phi))).toBeLessThan(0.25);
  });

  test('cuts without phase are refused as a field', async () => {
    await expect(first(grasp('polar_majorminor'))).rejects.toThrow(/line 2: ICOMP 4/);
  });
});
