import { join } from 'node:path';
import type { NearField } from '../core/fields/field.ts';
import { regularGrid } from '../core/fields/grid.ts';
import { resolveGround } from '../core/grounds/materials.ts';
import { reconstruct } from '../core/truncation/reconstruct.ts';
import { METHOD_NAMES } from '../core/truncation/reconstruction.ts';
import { analyzeValues, maxOrder } from '../core/waves/analysis.ts';
import { zeroWaves } from '../core/waves/expansion.ts';
import { synthesize } from '../core/waves/synthesis.ts';
import { exactFarField } from '../emulator/far-field.ts';
import { emulateNearField } from '../emulator/near-field.ts';
import { dipoleCloud } from '../emulator/sources/cloud.ts';
import { readFields } from '../formats/read.ts';
import { writeFields } from '../formats/write.ts';
import { parseScenario } from '../scenarios/load/scenario.ts';
import { runScenario } from '../scenarios/run/scenario.ts';
import { CAR } from './car.ts';

export type Scale = 1 | 10;

export interface ScalingJob {
  readonly name: string;
  /** How many times the time and the memory must grow, at most, by the mathematics. */
  readonly growth: { readonly time: number; readonly memory: number };
  /** Makes the input, and returns the work to be measured. `folder` is for any files. */
  prepare(scale: Scale, folder: string): () => unknown;
}

const [frequencyHz, wheelsZ] = [600e6, -0.4];
const asphalt = resolveGround('asphalt', frequencyHz);

/** The nearest to 1°/√10 that divides both 110° and 180°: it gives 10.2 times the samples. */
const stepDeg = (scale: Scale): number => (scale === 1 ? 1 : 0.3125);
const SAMPLES = stepDeg(10) ** -2;
const BY_SAMPLES = { time: SAMPLES, memory: SAMPLES };
/** An FFT of each row. */
const BY_FFT = { time: (SAMPLES * Math.log(360 / stepDeg(10))) / Math.log(360), memory: SAMPLES };

function scan(scale: Scale): NearField {
  return emulateNearField({ sources: dipoleCloud(CAR, 12), frequencyHz, grid: regularGrid(stepDeg(scale), 110) });
}

export const SCALING_JOBS: readonly ScalingJob[] = [
  { name: 'samples, 1° to 0.31°: emulating 12 dipoles', growth: BY_SAMPLES, prepare: (scale) => () => scan(scale) },
  {
    name: 'samples: writing and reading a field table',
    growth: BY_SAMPLES,
    prepare(scale, folder) {
      const [near, path] = [scan(scale), join(folder, 'near.csv')];
      return async () => {
        await writeFields(path, [near]);
        await readFields(path);
      };
    },
  },
  ...METHOD_NAMES.map(
    (method): ScalingJob => ({
      name: `samples: \`${method}\` to the pattern over asphalt, plan included`,
      growth: BY_FFT,
      prepare(scale) {
        const near = scan(scale);
        return () => reconstruct(near, { method, vehicleBox: CAR, wheelsZ }).pattern({ ground: asphalt });
      },
    }),
  ),
  {
    name: 'samples: synthesis plus analysis at the highest order, 179 to 575',
    // Each of N² waves at each of N rows.
    growth: { time: SAMPLES ** 1.5, memory: SAMPLES },
    prepare(scale) {
      const grid = regularGrid(stepDeg(scale));
      const waves = zeroWaves(maxOrder(grid));
      for (const kind of [waves.te, waves.tm]) kind.fill(1);
      return () => analyzeValues(synthesize(waves, grid), grid, waves.order);
    },
  },
  {
    name: 'sources, 100 to 1,000: near field and exact pattern',
    growth: { time: 10, memory: 1 },
    prepare(scale) {
      const sources = dipoleCloud(CAR, 100 * scale);
      return () => [emulateNearField({ sources, frequencyHz }), exactFarField({ sources, frequencyHz })];
    },
  },
  {
    name: 'sources, 12 to 120: near field over an asphalt floor',
    growth: { time: 10, memory: 10 },
    prepare(scale) {
      const sources = dipoleCloud(CAR, 12 * scale);
      return () => emulateNearField({ sources, frequencyHz, floor: asphalt, wheelsZ });
    },
  },
  {
    name: 'frequencies, 3 to 30 within 400–500 MHz: a whole scenario',
    growth: { time: 10, memory: 10 },
    prepare(scale) {
      const scenario = parseScenario({
        frequency: { from: 400e6, to: 500e6, count: 3 * scale },
        vehicle: { box: CAR, wheelsZ },
        sources: [{ type: 'dipole-cloud', box: CAR, count: 12, seed: 1 }],
      });
      return () => runScenario(scenario);
    },
  },
];
