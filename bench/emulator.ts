import { regularGrid } from '../core/fields/grid.ts';
import { resolveGround } from '../core/grounds/materials.ts';
import { dropIdlePlans } from '../core/plan-cache.ts';
import { type EmulateOptions, emulateNearField } from '../emulator/near-field.ts';
import { dipoleCloud } from '../emulator/sources/cloud.ts';
import { CAR } from './car.ts';
import { bestOfMs, type Measurement, timeMs } from './measurement.ts';

const HUNDRED: EmulateOptions = { sources: dipoleCloud(CAR, 100), frequencyHz: 600e6 };
const FINE: EmulateOptions = { sources: dipoleCloud(CAR, 12), frequencyHz: 6e9, grid: regularGrid(0.5, 110) };

function over(floor: string, options: EmulateOptions): () => unknown {
  return () => emulateNearField({ ...options, floor: resolveGround(floor, options.frequencyHz), wheelsZ: -0.4 });
}

/** Seconds, with the Sommerfeld integrals still to be tabulated. */
function coldS(job: () => unknown): number {
  dropIdlePlans();
  dropIdlePlans();
  return timeMs(job) / 1000;
}

export function measure(): Measurement[] {
  const asphaltS = coldS(over('asphalt', HUNDRED));
  const againMs = bestOfMs(2, over('asphalt', HUNDRED));
  const freeMs = bestOfMs(3, () => emulateNearField(HUNDRED));
  const target = { atMost: 10 };
  return [
    { name: '100 dipoles over asphalt, 600 MHz, default grid', value: asphaltS, unit: 's', target },
    { name: '100 dipoles over soil, 600 MHz, default grid', value: coldS(over('soil', HUNDRED)), unit: 's', target },
    { name: '100 dipoles in free space, 600 MHz, default grid', value: freeMs / 1000, unit: 's' },
    { name: 'asphalt over free space, with the integrals tabulated', value: againMs / freeMs, unit: '×' },
    {
      name: '12 dipoles in free space, 6 GHz, 0.5°',
      value: bestOfMs(3, () => emulateNearField(FINE)) / 1000,
      unit: 's',
    },
    { name: '12 dipoles over asphalt, 6 GHz, 0.5°', value: coldS(over('asphalt', FINE)), unit: 's' },
  ];
}
