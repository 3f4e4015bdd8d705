// Scans that fill no grid, a posed vehicle and a probe of a higher order: what each costs in accuracy.
import { regularGrid } from '../core/fields/grid.ts';
import { resolveGround } from '../core/grounds/materials.ts';
import { compare } from '../core/metrics/enl.ts';
import { reconstruct } from '../core/truncation/reconstruct.ts';
import type { ReconstructOptions } from '../core/truncation/reconstruction.ts';
import { exactFarField } from '../emulator/far-field.ts';
import { type EmulateScanOptions, emulateScan } from '../emulator/near-field.ts';
import { probeAt } from '../emulator/probe.ts';
import type { Sampling } from '../emulator/sampling.ts';
import { dipoleCloud } from '../emulator/sources/cloud.ts';
import { CAR, WHEELS_Z } from './car.ts';
import { scoreErrorBars } from './error-bars.ts';
import type { Measurement } from './measurement.ts';

export const slow = true;

const FREQUENCY_HZ = 300e6;
const SEEDS = [1, 2, 3, 4];
const HULLS = ['cylinder', 'auto'] as const;
const SAMPLINGS: Record<string, Sampling> = {
  '2 % of the samples missing': { missing: 0.02 },
  'one cut missing': { missingCuts: [40] },
  'φ off by 0.15° rms and logged': { phiJitter: 0.15 },
  'a spiral of as many samples': { spiral: true },
};

interface Trial {
  readonly range?: Partial<EmulateScanOptions>;
  readonly told?: ReconstructOptions;
  /** Whether to score the error bars too. */
  readonly bars?: boolean;
}

const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b) / values.length;

/** Means over the seeds, over asphalt, at 2° with noise at −60 dB. */
function graded({ range, told, bars = false }: Trial) {
  const common = { frequencyHz: FREQUENCY_HZ, wheelsZ: WHEELS_Z };
  const [ground, grid] = [resolveGround('asphalt', FREQUENCY_HZ), regularGrid(2, 90)];
  const results = SEEDS.map((seed) => {
    const sources = dipoleCloud(CAR, 12, seed);
    const near = emulateScan({
      ...common,
      sources,
      grid: regularGrid(2, 110),
      impairments: { noise: -60 },
      seed,
      ...range,
    });
    const far = reconstruct(near, { vehicleBox: CAR, wheelsZ: WHEELS_Z, ...told }).pattern({
      ground,
      grid,
      errorBars: bars,
    });
    const truth = exactFarField({ ...common, sources, ground, grid });
    return { ...compare(truth, far), coverage: bars ? scoreErrorBars(far, truth).coverage : Number.NaN };
  });
  const [enlDb, enlComplexDb] = [mean(results.map((one) => one.enlDb)), mean(results.map((one) => one.enlComplexDb))];
  const held = bars
    ? `; error95 holds in ${(100 * Math.min(...results.map((one) => one.coverage))).toFixed(0)} % at worst`
    : '';
  return { enlDb, note: `ENL ${enlDb.toFixed(1)} dB, complex ${enlComplexDb.toFixed(1)}${held}` };
}

function loss(name: string, base: ReturnType<typeof graded>, trial: Trial, atMost: number): Measurement {
  const { enlDb, note } = graded(trial);
  return { name, value: enlDb - base.enlDb, unit: 'dB', target: { atMost }, note };
}

export function measure(): Measurement[] {
  const pose = { offset: [-1, 0, 0], yaw: 3 } as const;
  const byHull = HULLS.flatMap((hull) => {
    const tidy = graded({ told: { hull }, bars: true });
    return [
      { name: `hull ${hull}: the tidy scan's ENL`, value: tidy.enlDb, unit: 'dB', note: tidy.note },
      ...Object.entries(SAMPLINGS).map(([name, sampling]) =>
        loss(name, tidy, { range: { sampling }, told: { hull }, bars: true }, 4),
      ),
      loss('1 m off centre and turned by 3°', tidy, { range: { pose }, told: { hull, pose }, bars: true }, 3),
    ];
  });
  const firstOrder = probeAt({ beamwidth: 90 }, FREQUENCY_HZ);
  const probe = probeAt({ beamwidth: 90, orders: { 3: -20 } }, FREQUENCY_HZ);
  const [whole, part] = [probe, firstOrder].map((told) =>
    graded({ range: { probe, impairments: {} }, told: { probe: told } }),
  );
  return [
    ...byHull,
    {
      name: 'a probe with the third order at −20 dB, clean data',
      value: whole.enlDb,
      unit: 'dB',
      target: { atMost: -55 },
      note: whole.note,
    },
    { name: 'the same, corrected for its first order only', value: part.enlDb, unit: 'dB', note: part.note },
  ];
}
