import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { complex } from '../../core/complex.ts';
import { LIGHT_SPEED, Z0 } from '../../core/constants.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { distance } from '../../core/fields/vectors.ts';
import { compare } from '../../core/metrics/enl.ts';
import { hullCells } from '../../core/radiation/hull-cells.ts';
import { indicesOf, placeOf } from '../../core/radiation/lattice.ts';
import { radiationPicture } from '../../core/radiation/picture.ts';
import { analyze } from '../../core/waves/analysis.ts';
import { exactFarField } from '../../emulator/far-field.ts';
import { emulateNearField } from '../../emulator/near-field.ts';
import { writeFields } from '../../formats/write.ts';
import { checkCurrentsOutputs } from '../../measurements/currents/options.ts';
import { checkCurrentsSize } from '../../measurements/currents/write.ts';
import { transformFile } from '../../measurements/transform-file.ts';
import { scratchFolder } from '../cli/run.ts';
import { boxAsDipoles } from './huygens-file.ts';

const folder = scratchFolder();
const frequencyHz = 300e6;
const wavelengthM = LIGHT_SPEED / frequencyHz;
const vehicleBox = [-1.6, 1.5, -0.6, 0.6, -0.2, 0.7];
const dipole = (position, moment, type = 'electric-dipole') => ({
  type,
  position,
  moment: moment.map((re) => complex(re)),
});
const wavesOf = (sources) => analyze(exactFarField({ sources, frequencyHz, grid: regularGrid(6) }));

describe('the picture', () => {
  test('tells two sources apart, with their levels', () => {
    const sources = [dipole([1.2, 0.3, 0], [0, 0, 1]), dipole([-1, -0.2, 0.4], [0, 0.7 * Z0, 0], 'magnetic-dipole')];
    const { hotSpots } = radiationPicture(wavesOf(sources), vehicleBox);
    expect(hotSpots.map(({ levelDb }) => levelDb)).toEqual([0, expect.closeTo(-3.1, 0)]);
    for (const [i, { position }] of hotSpots.entries())
      expect(distance(position, sources[i].position)).toBeLessThan(wavelengthM / 10);
  });

  test('has the currents of the exact field, two wavelengths from a dipole', () => {
    const { sides } = radiationPicture(wavesOf([dipole([-0.5, 0, 0.25], [0, 0, 1])]), vehicleBox);
    const { currents, counts } = sides[1];
    const cell = (counts[1] / 2) * counts[2] + counts[2] / 2;
    const r = distance(placeOf(sides[1], indicesOf(sides[1], cell)), [-0.5, 0, 0.25]);
    const kr = (2 * Math.PI * r) / wavelengthM;
    // Jz = Hy = (jk + 1/r)·exp(−jkr)/4πr, for 1 A·m.
    const exact = [Math.cos(kr) + kr * Math.sin(kr), kr * Math.cos(kr) - Math.sin(kr)].map(
      (part) => (Z0 * part) / (4 * Math.PI * r * r),
    );
    const error = Math.hypot(currents.re[6 * cell + 2] - exact[0], currents.im[6 * cell + 2] - exact[1]);
    expect(error / Math.hypot(...exact)).toBeLessThan(0.15);
  });
});

describe('from a noisy, truncated scan of a lone dipole', async () => {
  const source = dipole([1.4, 0.3, 0.05], [0, 0.3, 1]);
  const near = emulateNearField({
    sources: [source],
    frequencyHz,
    grid: regularGrid(5, 110),
    impairments: { noise: -60 },
  });
  await writeFields(join(folder, 'near.csv'), near);
  const [currents, huygens] = [join(folder, 'hull.vtp'), join(folder, 'box.and')];
  const report = { dir: folder, pdf: false };
  const { results, files } = await transformFile(join(folder, 'near.csv'), { vehicleBox, currents, huygens, report });
  const [{ reconstruction, pattern }] = results;
  const picture = radiationPicture(reconstruction.waves, vehicleBox);

  test('the hot spot lies within half a wavelength, and the report says how sharp it is', () => {
    expect(picture.hotSpots).toHaveLength(1);
    expect(distance(picture.hotSpots[0].position, source.position)).toBeLessThan(wavelengthM / 2);
    expect(readFileSync(join(folder, 'report.html'), 'utf8')).toContain('no sharper than half a wavelength, 0.5 m');
  });

  test('the Huygens box radiates the pattern', () => {
    expect(files).toEqual(expect.arrayContaining([huygens, join(folder, 'box.nfd')]));
    const sources = boxAsDipoles(huygens);
    expect(
      compare(pattern, exactFarField({ sources, frequencyHz, grid: pattern.grid }), [0, 180]).enlComplexDb,
    ).toBeLessThan(-45);
  });

  test('the file for ParaView is brightest at the dipole', () => {
    const text = readFileSync(currents, 'utf8');
    const numbers = (mark) => new RegExp(`${mark}[^>]*>([^<]*)`).exec(text)[1].trim().split(/\s+/).map(Number);
    const [levels, cells, points] = ['Name="level_db"', '"connectivity"', '<Points>\n<DataArray'].map(numbers);
    const corner = cells[4 * levels.indexOf(0)];
    expect(levels).toHaveLength(hullCells(picture).density.length);
    expect(distance(points.slice(3 * corner, 3 * corner + 3), source.position)).toBeLessThan(wavelengthM / 2);
  });
});

test('other endings, and vehicles of too many wavelengths, are refused at once', () => {
  expect(() => checkCurrentsOutputs({ currents: 'a.vtk' }, [])).toThrow('must end in .vtp');
  expect(() => checkCurrentsOutputs({ huygens: 'a.nfd' }, [])).toThrow('must end in .and');
  expect(() => checkCurrentsSize({ huygens: 'a.and' }, vehicleBox, 6e9)).toThrow(/at most 12: up to about 1.9 GHz/);
});
