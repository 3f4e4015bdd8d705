// The figures of docs/accuracy.md, but for the coupling correction and the top of the band.
import { fileURLToPath } from 'node:url';
import type { Box } from '../core/fields/box.ts';
import type { FarField, NearField } from '../core/fields/field.ts';
import { regularGrid } from '../core/fields/grid.ts';
import { applyGround } from '../core/grounds/image.ts';
import { resolveGround } from '../core/grounds/materials.ts';
import { compare } from '../core/metrics/enl.ts';
import { seededRandom } from '../core/random.ts';
import { reconstruct } from '../core/truncation/reconstruct.ts';
import type { ReconstructOptions } from '../core/truncation/reconstruction.ts';
import { formatFrequency } from '../core/units.ts';
import { exactFarField } from '../emulator/far-field.ts';
import { impairNearField } from '../emulator/impairments/table.ts';
import { emulateNearField } from '../emulator/near-field.ts';
import { dipoleCloud } from '../emulator/sources/cloud.ts';
import { readFarFields, readNearFields } from '../formats/read.ts';
import { CAR, WHEELS_Z } from './car.ts';
import { scoreErrorBars } from './error-bars.ts';
import { type Measurement, median } from './measurement.ts';

export const slow = true;

const SEEDS = [1, 2, 3, 4, 5];
const table = (name: string): string =>
  fileURLToPath(new URL(`../scenarios/data/sedan/${name}.csv.gz`, import.meta.url));
const level = (name: string, value: number, atMost?: number): Measurement => ({
  name,
  value,
  unit: 'dB',
  ...(atMost !== undefined && { target: { atMost } }),
});

function overAsphalt(near: NearField, options: ReconstructOptions = {}): FarField {
  const ground = resolveGround('asphalt', near.frequencyHz);
  return reconstruct(near, { vehicleBox: CAR, wheelsZ: WHEELS_Z, ...options }).pattern({ ground });
}

async function sedan(): Promise<Measurement[]> {
  const [near] = await readNearFields(table('near-absorber'));
  const [[free], [fullWave]] = await Promise.all(['far-free', 'far-asphalt'].map((name) => readFarFields(table(name))));
  const ideal = applyGround(free, resolveGround('asphalt', near.frequencyHz), WHEELS_Z);
  const methods = (
    [
      ['zp', -28],
      ['imf', -29.5],
      ['eqc', -32],
    ] as const
  ).flatMap(([method, limit]) => {
    const far = overAsphalt(near, { method });
    return [
      level(`sedan, ${method}, against full wave`, compare(fullWave, far).enlDb, limit),
      level(`sedan, ${method}, truncation`, compare(ideal, far).enlDb, method === 'eqc' ? -55 : undefined),
    ];
  });
  const noisy = [
    [-60, -53],
    [-40, -45],
  ].flatMap(([noise, limit]) =>
    (['cylinder', 'auto'] as const).map((hull) => {
      const scans = SEEDS.map((seed) => impairNearField(near, { impairments: { noise }, seed }));
      const worst = Math.max(...scans.map((scan) => compare(ideal, overAsphalt(scan, { hull })).enlDb));
      return level(`sedan, noise ${noise} dB, ${hull} hull, worst of 5`, worst, hull === 'auto' ? limit : undefined);
    }),
  );
  return [
    ...methods,
    level('sedan, no box given, truncation', compare(ideal, overAsphalt(near, { vehicleBox: undefined })).enlDb),
    ...noisy,
  ];
}

function cloudEnl(frequencyHz: number, seed: number, floorName?: string): ReturnType<typeof compare> {
  const given = { sources: dipoleCloud(CAR, 12, seed), frequencyHz, wheelsZ: WHEELS_Z };
  const floor = floorName === undefined ? undefined : resolveGround(floorName, frequencyHz);
  const far = overAsphalt(emulateNearField({ ...given, floor }), { floor });
  const truth = exactFarField({ ...given, grid: far.grid, ground: resolveGround('asphalt', frequencyHz) });
  return compare(truth, far, floor ? [0, 90] : undefined);
}

/** Other vehicles, grounds and noise than the error bars were set on. */
function randomVehicles(): Measurement[] {
  const random = seededRandom(2018, 'accuracy');
  const between = (from: number, to: number): number => from + (to - from) * random.uniform();
  const runs = Array.from({ length: 25 }, (_, seed) => {
    const frequencyHz = 100e6 * 6 ** random.uniform();
    const [length, width] = [between(1.6, 2.4), between(0.75, 1.05)];
    const box: Box = [-length, length, -width, width, between(-0.25, -0.1), between(0.8, 1.5)];
    const given = { sources: dipoleCloud(box, 12, seed), frequencyHz, wheelsZ: WHEELS_Z };
    const ground = resolveGround(['asphalt', 'soil', 'pec'][seed % 3], frequencyHz);
    const truth = exactFarField({ ...given, grid: regularGrid(2, 90), ground });
    return [undefined, -70, -55, -40].map((noise) => {
      const near = emulateNearField({ ...given, grid: regularGrid(2, 110), impairments: { noise }, seed });
      const far = reconstruct(near, { vehicleBox: box, wheelsZ: WHEELS_Z }).pattern({ ground });
      return { noise, ...compare(truth, far), ...scoreErrorBars(far, truth) };
    });
  }).flat();
  const [clean, noisy] = [runs.filter(({ noise }) => !noise), runs.filter(({ noise }) => noise)];
  const widths = runs.map(({ width }) => width).sort((a, b) => a - b);
  const mean = runs.reduce((sum, { coverage }) => sum + coverage, 0) / runs.length;
  const least = (some: typeof runs): number => 100 * Math.min(...some.map(({ coverage }) => coverage));
  return [
    level('25 clean random vehicles, 100–600 MHz, worst', Math.max(...clean.map(({ enlDb }) => enlDb)), -55),
    { name: 'error95 holds, mean of 100 scenarios', value: 100 * mean, unit: '%', target: { atLeast: 90 } },
    { name: 'error95 holds, worst noisy scenario', value: least(noisy), unit: '%', target: { atLeast: 85 } },
    { name: 'error95 holds, worst clean scenario', value: least(clean), unit: '%' },
    { name: 'error95 over the error, median', value: median(widths), unit: '×', target: { atMost: 4 } },
    { name: 'error95 over the error, widest', value: widths[widths.length - 1], unit: '×', target: { atMost: 4 } },
    { name: 'scenarios in which it is over 4', value: widths.filter((width) => width > 4).length, unit: 'of 100' },
  ];
}

export async function measure(): Promise<Measurement[]> {
  const band = [70e6, 200e6, 600e6, 1.5e9, 2.6e9].map((hz) =>
    level(
      `12 dipoles at ${formatFrequency(hz)}, worst of 5`,
      Math.max(...SEEDS.map((seed) => cloudEnl(hz, seed).enlDb)),
      -48,
    ),
  );
  const floor = level(
    '12 dipoles over asphalt and back, complex, θ 0–90°',
    cloudEnl(600e6, 1, 'asphalt').enlComplexDb,
    -50,
  );
  return [...(await sedan()), ...band, floor, ...randomVehicles()];
}
