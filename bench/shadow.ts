import type { Box } from '../core/fields/box.ts';
import { regularGrid } from '../core/fields/grid.ts';
import { resolveGround } from '../core/grounds/materials.ts';
import { compare } from '../core/metrics/enl.ts';
import { reconstruct } from '../core/truncation/reconstruct.ts';
import { exactFarField } from '../emulator/far-field.ts';
import { emulateNearField } from '../emulator/near-field.ts';
import { dipoleCloud } from '../emulator/sources/cloud.ts';
import { CAR, WHEELS_Z } from './car.ts';
import { type Measurement, median } from './measurement.ts';

export const slow = true;

const FREQUENCY_HZ = 2.6e9;
const ROOF: Box = [CAR[0], CAR[1], CAR[2], CAR[3], 0.7, CAR[5]];

function enlDb({ noise = -60, thetaMaxDeg = 110, within = CAR, even = false }, seed: number): number {
  const [sources, frequencyHz, wheelsZ] = [dipoleCloud(within, 12, seed), FREQUENCY_HZ, WHEELS_Z];
  const near = emulateNearField({
    sources,
    frequencyHz,
    grid: regularGrid(1, thetaMaxDeg),
    impairments: { noise },
    seed,
  });
  const ground = resolveGround('asphalt', frequencyHz);
  const far = reconstruct(near, {
    vehicleBox: CAR,
    wheelsZ,
    hull: even ? 'cylinder' : 'auto',
    diagnose: false,
  }).pattern({ ground, errorBars: false });
  return compare(exactFarField({ sources, frequencyHz, grid: far.grid, ground, wheelsZ }), far).enlDb;
}

/** What limits the accuracy at high frequencies: one thing is changed at a time. Each is the median of three vehicles. */
export function measure(): Measurement[] {
  const changes = {
    "twelve dipoles at 2.6 GHz in the paper's range, noise at −60 dB": {},
    'noise at −80 dB': { noise: -80 },
    'noise at −100 dB': { noise: -100 },
    'the scan taken on to θ = 115°': { thetaMaxDeg: 115 },
    'to θ = 120°': { thetaMaxDeg: 120 },
    'the dipoles in the top 30 cm of the same box': { within: ROOF },
    'those with no fade, as by `--hull cylinder`': { within: ROOF, even: true },
  };
  return Object.entries(changes).map(([name, change]) => ({
    name,
    value: median([1, 2, 3].map((seed) => enlDb(change, seed))),
    unit: 'dB',
  }));
}
