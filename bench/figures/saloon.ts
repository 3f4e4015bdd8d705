// The sheet-metal saloon of the reference folder, with 2.5 mW offered.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Z0 } from '../../core/constants.ts';
import type { Box } from '../../core/fields/box.ts';
import { type FarField, samplePower } from '../../core/fields/field.ts';
import { bandPower } from '../../core/metrics/bands.ts';
import { type Bounded, type FigureRequest, mapBounded, requestKey } from '../../core/metrics/figures/figure.ts';
import { powerDb } from '../../core/units.ts';
import { impairNearField } from '../../emulator/impairments/table.ts';
import { readFarFields, readNearFields } from '../../formats/read.ts';
import { writeFields } from '../../formats/write.ts';
import { type TransformFileOptions, transformFile } from '../../measurements/transform-file.ts';
import { WHEELS_Z } from '../car.ts';
import { type Measurement, median } from '../measurement.ts';

const SALOON = fileURLToPath(new URL('../../../shared/vehicles/saloon/', import.meta.url));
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

export async function saloon(file: string): Promise<Measurement[]> {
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

/** The figures on asphalt against the full-wave pattern there, and the efficiency as a range with a metal floor gives it. */
export async function saloonOnGrounds(): Promise<Measurement[]> {
  if (!existsSync(SALOON)) return [];
  const [onRoad, onMetal]: [Bounded[], Bounded[]] = [[], []];
  for (const [megahertz, [box, ...efficiencies]] of Object.entries(CASES)) {
    for (const [i, place] of ['bumper', 'roof'].entries()) {
      const file = (name: string): string => join(SALOON, `${megahertz}-${place}`, `${name}.csv.gz`);
      const errorOf = async (
        near: string,
        options: TransformFileOptions,
        request: FigureRequest,
        exactDb: number,
      ): Promise<Bounded[]> => {
        const [{ figures = [] }] = (await transformFile(file(near), { ...options, inputPowerW: OFFERED_W })).results;
        return figures
          .filter((each) => requestKey(each) === requestKey(request))
          .map((each) => mapBounded(each, (db) => db - exactDb));
      };
      const [truth] = await readFarFields(file('far-asphalt'));
      const horizon: FigureRequest = { figure: 'partial-power', thetaDeg: [60, 90], ground: 'asphalt' };
      const exactDb = powerDb(bandPower(truth, [60, 90]) / (2 * Z0 * OFFERED_W));
      onRoad.push(
        ...(await errorOf(
          'near-absorber',
          { vehicleBox: box, ground: 'asphalt', wheelsZ: WHEELS_Z },
          horizon,
          exactDb,
        )),
      );
      const raised: Box = [box[0], box[1], box[2], box[3], box[4] - WHEELS_Z, box[5] - WHEELS_Z];
      onMetal.push(
        ...(await errorOf(
          'near-pec',
          { vehicleBox: raised, floor: 'pec', wheelsZ: 0 },
          { figure: 'efficiency' },
          powerDb(efficiencies[i]),
        )),
      );
    }
  }
  return Object.entries({
    'partial power for θ 60–90° over asphalt': onRoad,
    'efficiency, measured over metal': onMetal,
  }).map(([name, errors]) => ({
    name: `saloon: largest error of ${name}`,
    value: Math.max(...errors.map(({ value }) => Math.abs(value))),
    unit: 'dB',
    note: `the interval holds in ${errors.filter(({ interval95: [low, high] }) => low <= 0 && high >= 0).length} of ${errors.length}; median width ${median(errors.map(({ interval95: [low, high] }) => high - low)).toFixed(2)} dB`,
  }));
}
