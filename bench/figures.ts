// Gain, efficiency and correlation as `transformFile` gives them, against truths that share nothing with it.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DEG, Z0 } from '../core/constants.ts';
import type { Box, Vector3 } from '../core/fields/box.ts';
import { type FarField, samplePower } from '../core/fields/field.ts';
import { regularGrid } from '../core/fields/grid.ts';
import { resolveGround } from '../core/grounds/materials.ts';
import { type Random, seededRandom } from '../core/random.ts';
import { exactFarField } from '../emulator/far-field.ts';
import { impairNearField } from '../emulator/impairments/table.ts';
import { emulateNearField } from '../emulator/near-field.ts';
import type { Source } from '../emulator/sources/source.ts';
import { readFarFields, readNearFields } from '../formats/read.ts';
import { writeFields } from '../formats/write.ts';
import { transformFile } from '../measurements/transform-file.ts';
import { CAR, WHEELS_Z } from './car.ts';
import { type Measurement, median } from './measurement.ts';

export const slow = true;

const SALOON = fileURLToPath(new URL('../../shared/vehicles/saloon/', import.meta.url));
const OFFERED_W = 2.5e-3;
/** By MHz: the vehicle box, and the total efficiency of the bumper's and the roof's antenna. */
const CASES: Readonly<Record<number, readonly [Box, number, number]>> = {
  100: [[-2.41, 2.41, -0.91, 0.91, -0.23, 1.71], 0.6687, 0.9289],
  220: [[-2.3, 2.3, -0.91, 0.91, -0.23, 1.34], 0.4218, 0.9168],
  600: [[-2.24, 2.24, -0.91, 0.91, -0.23, 1.14], 0.4129, 0.9561],
};

/** The largest error of `gain_dbi` for θ ≤ 90°, down to 15 dB under the peak. */
function gainErrorDb({ grid, gainDbi = new Float64Array() }: FarField, truth: FarField): number {
  const exact = Array.from(
    gainDbi,
    (_, at) => 10 * Math.log10((2 * Math.PI * samplePower(truth.values, at)) / (Z0 * OFFERED_W)),
  );
  const least = Math.max(...exact) - 15;
  const counts = (at: number): boolean =>
    grid.thetaDeg[Math.floor(at / grid.phiDeg.length)] <= 90 && exact[at] >= least;
  return Math.max(...exact.map((dbi, at) => (counts(at) ? Math.abs(gainDbi[at] - dbi) : 0)));
}

async function saloon(file: string): Promise<Measurement[]> {
  if (!existsSync(SALOON)) return [{ name: 'saloon', value: Number.NaN, unit: '', note: '../shared is not there' }];
  const rows: Measurement[] = [];
  for (const noise of [undefined, -60]) {
    const [widths, held]: [number[], boolean[]] = [[], []];
    const label = noise ? `noise at ${noise} dB` : 'clean';
    for (const [megahertz, [vehicleBox, ...efficiencies]] of Object.entries(CASES)) {
      for (const [i, place] of ['bumper', 'roof'].entries()) {
        const folder = join(SALOON, `${megahertz}-${place}`);
        const [near] = await readNearFields(join(folder, 'near-absorber.csv.gz'));
        await writeFields(file, [impairNearField(near, { impairments: { noise } })]);
        const [result] = (await transformFile(file, { vehicleBox, inputPowerW: OFFERED_W })).results;
        const [truth] = await readFarFields(join(folder, 'far-free.csv.gz'));
        const exactDb = 10 * Math.log10(efficiencies[i]);
        const [error, low, high] = [result.efficiencyDb ?? Number.NaN, ...(result.efficiency95Db ?? [])].map(
          (db) => db - exactDb,
        );
        widths.push(high - low);
        held.push(low <= 0 && high >= 0);
        rows.push({
          name: `saloon ${megahertz} MHz ${place}, ${label}: largest error of gain`,
          value: gainErrorDb(result.pattern, truth),
          unit: 'dB',
          ...(!noise && { target: { atMost: 0.05 } }),
          note: `efficiency off by ${error.toFixed(3)} dB (${low.toFixed(2)} to ${high.toFixed(2)})`,
        });
      }
    }
    const share = (100 * held.filter(Boolean).length) / held.length;
    rows.push(
      { name: `saloon, ${label}: efficiency95Db holds`, value: share, unit: '%', target: { atLeast: 90 } },
      {
        name: `saloon, ${label}: its median width`,
        value: median(widths),
        unit: 'dB',
        ...(!noise && { target: { atMost: 0.5 } }),
      },
    );
  }
  return rows;
}

/** The envelope correlation of two exact patterns, by the trapezium rule. */
function exactCorrelation([a, b]: readonly FarField[]): number {
  const sums = [0, 0, 0, 0];
  for (let at = 0; at < a.values.length; at += 2) {
    const theta = a.grid.thetaDeg[Math.floor(at / 4 / a.grid.phiDeg.length)];
    const weight = Math.sin(theta * DEG) * (theta === a.grid.thetaDeg.at(-1) ? 0.5 : 1);
    const [p, q, r, s] = [a.values[at], a.values[at + 1], b.values[at], b.values[at + 1]];
    for (const [i, term] of [p * r + q * s, q * r - p * s, p * p + q * q, r * r + s * s].entries())
      sums[i] += weight * term;
  }
  return (sums[0] ** 2 + sums[1] ** 2) / (sums[2] * sums[3]);
}

/** Two tilted dipoles somewhere in the car, 0.05 to 0.5 wavelengths apart along it, each with any number of scatterers. */
function pairOf(random: Random, wavelengthM: number, scatterers: number): Source[][] {
  const within = (from: number, to: number): number => from + (to - from) * random.uniform();
  const [x, y, z] = [within(-2.1, 1.2), within(-0.8, 0.8), within(0, 0.95)];
  const dipole = (position: Vector3, size: number): Source => ({
    type: 'electric-dipole',
    position,
    moment: [size * within(-0.6, 0.6), size * within(-0.6, 0.6), size],
  });
  const places = Array.from(
    { length: scatterers },
    (): Vector3 => [within(-2.2, 2.2), within(-0.85, 0.85), within(-0.15, 0.95)],
  );
  return [0, within(0.05, 0.5) * wavelengthM].map((gap) => [
    dipole([x + gap, y, z], 1),
    ...places.map((place) => dipole(place, within(0.1, 0.4))),
  ]);
}

async function correlations(file: string): Promise<Measurement[]> {
  const random = seededRandom(1, 'pairs');
  const rows: Measurement[] = [];
  for (const [frequencyHz, step] of [
    [200e6, 4],
    [700e6, 2],
  ]) {
    for (const scatterers of [0, 6]) {
      const pairs = Array.from({ length: 6 }, () => pairOf(random, 3e8 / frequencyHz, scatterers));
      const errors: [number[], number[]] = [[], []];
      let held = 0;
      for (const pair of pairs) {
        const range = { frequencyHz, grid: regularGrid(step, 110), impairments: { noise: -60 } };
        await writeFields(
          file,
          pair.map((sources, i) => ({ ...emulateNearField({ ...range, sources, seed: i }), port: `${i}` })),
        );
        const { figures } = await transformFile(file, { vehicleBox: CAR, ground: 'asphalt', wheelsZ: WHEELS_Z });
        const found = figures?.frequencies[0].figures.filter(
          ({ figure, arrival }) => figure === 'correlation' && arrival === 'even',
        );
        for (const [i, { ground: name, value, interval95 }] of (found ?? []).entries()) {
          const over = name ? { ground: resolveGround(name, frequencyHz), wheelsZ: WHEELS_Z } : {};
          const grid = regularGrid(1, name ? 90 : 180, 3);
          const exact = exactCorrelation(pair.map((sources) => exactFarField({ sources, frequencyHz, grid, ...over })));
          errors[i].push(Math.abs(value - exact));
          if (interval95[0] <= exact && exact <= interval95[1]) held++;
        }
      }
      for (const [i, where] of ['in free space', 'over asphalt'].entries()) {
        const name = `6 pairs of dipoles at ${frequencyHz / 1e6} MHz with ${scatterers} scatterers: largest error of correlation ${where}`;
        rows.push({
          name,
          value: Math.max(...errors[i]),
          unit: '',
          target: { atMost: 0.03 },
          note: i ? `the intervals of both hold in ${held} of 12` : undefined,
        });
      }
    }
  }
  return rows;
}

export async function measure(): Promise<Measurement[]> {
  const folder = mkdtempSync(join(tmpdir(), 'roadfield-bench-'));
  try {
    const file = join(folder, 'near.csv');
    return [...(await saloon(file)), ...(await correlations(file))];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
