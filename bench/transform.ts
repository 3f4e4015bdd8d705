import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { resolveGround } from '../core/grounds/materials.ts';
import { reconstruct } from '../core/truncation/reconstruct.ts';
import { impairNearField } from '../emulator/impairments/table.ts';
import { emulateNearField } from '../emulator/near-field.ts';
import { dipoleCloud } from '../emulator/sources/cloud.ts';
import { CAR, WHEELS_Z } from './car.ts';
import { COMMAND, type Measurement, median, runNode, timeMs } from './measurement.ts';

const SEDAN = fileURLToPath(new URL('../scenarios/data/sedan/near-absorber.csv.gz', import.meta.url));
const ROAD = ['--ground=asphalt', `--wheels-z=${WHEELS_Z}`];

/** Extra certificates add a tenth of a second to the start of any Node. */
const PLAIN_START = { NODE_EXTRA_CA_CERTS: undefined };

/** The first antenna, which builds the plan, and the best median of three batches after it. Each has error bars. */
function antennas(noise: number): [number, number] {
  const ground = resolveGround('asphalt', 600e6);
  const times = Array.from({ length: 61 }, (_, seed) => {
    const clean = emulateNearField({ sources: dipoleCloud(CAR, 40, seed), frequencyHz: 600e6 });
    const near = impairNearField(clean, { impairments: { noise }, seed });
    return timeMs(() => reconstruct(near, { vehicleBox: CAR, wheelsZ: WHEELS_Z }).pattern({ ground }));
  });
  const medians = [1, 21, 41].map((first) => median(times.slice(first, first + 20)));
  return [times[0], Math.min(...medians)];
}

/** `roadfield transform` of the sedan as a whole process, and further antennas on a plan. */
export function measure(): Measurement[] {
  const folder = mkdtempSync(join(tmpdir(), 'roadfield-bench-'));
  try {
    const seconds = (...flags: string[]): number => {
      const args = [COMMAND, 'transform', SEDAN, ...ROAD, '--out', join(folder, 'far.csv'), ...flags];
      return Math.min(...[1, 2, 3, 4, 5].map(() => runNode(args, { env: PLAIN_START }).wallMs)) / 1000;
    };
    const whole = seconds(`--vehicle-box=${CAR}`);
    const blind = seconds();
    const [, further] = antennas(-97);
    const [boxPlan, onBox] = antennas(-60);
    return [
      { name: 'transform of the sedan, whole process', value: whole, unit: 's', target: { atMost: 1 } },
      { name: 'the same with no box given', value: blind, unit: 's' },
      { name: 'each further antenna on that plan', value: further, unit: 'ms', target: { atMost: 30 } },
      { name: 'noisy data, so a box-shaped hull: the first antenna', value: boxPlan / 1000, unit: 's' },
      { name: 'each further one', value: onBox, unit: 'ms' },
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
