import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { resolveGround } from '../../core/grounds/materials.ts';
import { emulateNearField } from '../../emulator/near-field.ts';

// Dipole fields on the 4 m sphere from a separate quadrature, good to about 1e-8.
const [header, ...lines] = gunzipSync(readFileSync(new URL('dipole-fields.csv.gz', import.meta.url)))
  .toString()
  .trim()
  .split('\n')
  .map((line) => line.split(','));
const rows = lines.map((line) =>
  Object.fromEntries(header.map((key, i) => [key, ['floor', 'type'].includes(key) ? line[i] : Number(line[i])])),
);

test.each([
  ['absorber', -150],
  ['pec', -150],
  ['asphalt', -100],
  ['soil', -100],
])('every tabulated field over %s is met to %i dB of its own length', (floor, limitDb) => {
  const wanted = rows.filter((row) => row.floor === floor);
  expect(wanted).toHaveLength(40);
  const grid = {
    thetaDeg: [0, 35, 70, 88, 95],
    phiDeg: [...new Set(wanted.map((row) => row.phi_deg))].sort((a, b) => a - b),
  };
  for (const row of wanted) {
    const { values } = emulateNearField({
      sources: [{ type: row.type, position: [row.x, row.y, row.z], moment: [row.mx, row.my, row.mz] }],
      frequencyHz: row.frequency_hz,
      radiusM: row.radius_m,
      grid,
      floor: floor === 'absorber' ? undefined : resolveGround(floor, row.frequency_hz),
      wheelsZ: row.wheels_z,
    });
    const at = 4 * (grid.thetaDeg.indexOf(row.theta_deg) * grid.phiDeg.length + grid.phiDeg.indexOf(row.phi_deg));
    const exact = [row.etheta_re, row.etheta_im, row.ephi_re, row.ephi_im];
    const error = Math.hypot(...exact.map((value, i) => value - values[at + i])) / Math.hypot(...exact);
    expect(20 * Math.log10(error)).toBeLessThan(limitDb);
  }
});
