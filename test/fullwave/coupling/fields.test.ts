import { describe, expect, test } from 'vitest';
import { wavenumber } from '../../../core/constants.ts';
import { regularGrid } from '../../../core/fields/grid.ts';
import { distance, plus } from '../../../core/fields/vectors.ts';
import { resolveGround } from '../../../core/grounds/materials.ts';
import { compare } from '../../../core/metrics/enl.ts';
import { exactFarField } from '../../../emulator/far-field.ts';
import { emulateNearField } from '../../../emulator/near-field.ts';
import { product, sum, totalPower, vectorPowers } from '../../../fullwave/coupling/columns.ts';
import { directPath, induced, interaction, pointAt, pointsOf } from '../../../fullwave/coupling/elements.ts';
import { lattice, locate } from '../../../fullwave/coupling/locate.ts';
import { radiate } from '../../../fullwave/coupling/radiation.ts';
import { pickReadings } from '../../../fullwave/coupling/readings.ts';
import { reflectedPath } from '../../../fullwave/coupling/reflected-path.ts';

// The emulator shares no code with these fields.
const frequencyHz = 300e6;
const wheelsZ = -0.4;
const elements = [
  { centre: [0.5, -0.2, 0.2], span: [0.3, -0.5, 0.4] },
  { centre: [-0.4, 0.3, 0.7], span: [-0.2, 0.1, 0.6] },
];
const amperes = { rows: 2, cols: 1, re: Float64Array.of(1, 1), im: new Float64Array(2) };
const points = pointsOf(elements.map(({ centre }) => centre));
const dipoles = { points, moments: { re: pointsOf(elements.map(({ span }) => span)), im: new Float64Array(6) } };
const sources = elements.map(({ centre, span }) => ({
  type: 'electric-dipole',
  position: plus(centre, [0, 0, wheelsZ]),
  moment: span,
}));
const errorDb = (field, expected) => 10 * Math.log10(totalPower(sum(field, expected, -1)) / totalPower(expected));
const readings = (floor) =>
  pickReadings(
    emulateNearField({ sources, frequencyHz, radiusM: 1.2, grid: regularGrid(5, 105), floor, wheelsZ }),
    wheelsZ,
    200,
  );

test('the direct path gives the field of dipoles', () => {
  const { probes, field } = readings();
  expect(errorDb(induced(probes, dipoles, directPath(wavenumber(frequencyHz))), field)).toBeLessThan(-120);
});

describe.each(['pec', 'asphalt', 'soil', 'asphalt:12cm/pec'])('over %s', (name) => {
  const ground = resolveGround(name, frequencyHz);

  test('the reflected path gives what the ground adds', () => {
    const { probes, field } = readings(ground);
    const echo = induced(
      probes,
      dipoles,
      reflectedPath(ground, frequencyHz, pointsOf(probes.map(({ centre }) => centre)), points),
    );
    expect(errorDb(echo, sum(field, readings().field, -1))).toBeLessThan(-50);
  });

  test('currents radiate the exact pattern', () => {
    const grid = regularGrid(5, 90, 8);
    const exact = exactFarField({ sources, frequencyHz, grid, ground, wheelsZ });
    const values = radiate({ elements, amperes }, frequencyHz, ground, wheelsZ, grid);
    expect(compare(exact, { ...exact, values }, [0, 90]).enlComplexDb).toBeLessThan(-75);
  });
});

test('reweighting finds a source, and its currents give the readings back', async () => {
  const near = emulateNearField({ sources: sources.slice(1), frequencyHz, grid: regularGrid(3, 110) });
  const { probes, field } = pickReadings(near, wheelsZ, 150);
  const sites = pointsOf(lattice([-1.5, 1.5, -0.6, 0.6, 0.2, 1.2], 0.3, 1000));
  const seen = interaction(probes, sites, directPath(wavenumber(frequencyHz)));
  const start = new Float64Array(sites.length / 3).fill(1);
  const { moments } = await locate({ sites, start, seen, field, radiusM: 0.4 }, 0, async () => {});
  const strengths = vectorPowers(moments);
  expect(distance(pointAt(sites, strengths.indexOf(Math.max(...strengths))), elements[1].centre)).toBeLessThan(0.25);
  expect(errorDb(product(seen, moments), field)).toBeLessThan(-50);
});
