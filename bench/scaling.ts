import { fileURLToPath } from 'node:url';
import { type Measurement, runNode } from './measurement.ts';
import type { JobCost } from './scaling-child.ts';
import { SCALING_JOBS, type Scale } from './scaling-jobs.ts';

export const slow = true;

/** The small case fits the processor's caches and the large one does not; garbage is collected when it suits. */
const ALLOWANCE = 1.5;

function costOf(job: number, scale: Scale): JobCost {
  const child = fileURLToPath(new URL('scaling-child.ts', import.meta.url));
  const cwd = fileURLToPath(new URL('..', import.meta.url));
  return JSON.parse(runNode(['--import', 'tsx', child, String(job), String(scale)], { cwd }).stdout);
}

export function measure(): Measurement[] {
  return SCALING_JOBS.flatMap(({ name, growth }, job) => {
    const [usual, large] = [costOf(job, 1), costOf(job, 10)];
    const row = (what: keyof typeof growth, key: keyof JobCost, unit: string): Measurement => ({
      name: `ten times the ${name}, ${what}`,
      value: large[key] / usual[key],
      unit: '×',
      target: { atMost: ALLOWANCE * growth[what] },
      note: `${usual[key].toFixed(0)} to ${large[key].toFixed(0)} ${unit}; the mathematics needs up to ${growth[what].toFixed(0)}×, and the target is ${ALLOWANCE} times that`,
    });
    return [row('time', 'cpuMs', 'ms'), row('memory', 'addedMb', 'MB')];
  });
}
