import { DEG } from '../../core/constants.ts';
import { InputError } from '../../core/errors.ts';
import { peakLength } from '../../core/fields/field.ts';
import { seededRandom } from '../../core/random.ts';
import type { Scan } from '../arch.ts';
import { draw, type Impairments } from './impairments.ts';

/** Multiplies each port of each sample by the complex gain at 2·(2·group + port). */
function applyGains(values: Float64Array, groupOf: Int32Array, gains: Float64Array): void {
  for (let at = 0; at < values.length; at += 2) {
    const gain = 4 * groupOf[at >> 2] + (at & 2);
    const re = values[at];
    values[at] = re * gains[gain] - values[at + 1] * gains[gain + 1];
    values[at + 1] = re * gains[gain + 1] + values[at + 1] * gains[gain];
  }
}

function gainsOf(groups: number, each: (group: number) => readonly [db: number, deg: number]): Float64Array {
  const gains = new Float64Array(4 * groups);
  for (let at = 0; at < gains.length; at += 2) {
    const [db, deg] = each(at >> 2);
    gains[at] = 10 ** (db / 20) * Math.cos(deg * DEG);
    gains[at + 1] = 10 ** (db / 20) * Math.sin(deg * DEG);
  }
  return gains;
}

function applyMismatch(values: Float64Array, scan: Scan, impairments: Impairments, seed: number): void {
  const { gainMismatch, phaseMismatch } = impairments;
  if (!gainMismatch && !phaseMismatch) return;
  const [gain, phase] = [seededRandom(seed, 'gainMismatch'), seededRandom(seed, 'phaseMismatch')];
  const gains = gainsOf(scan.probeCount, () => [draw(gainMismatch, gain), draw(phaseMismatch, phase)]);
  applyGains(values, scan.probe, gains);
}

/** The range is calibrated at the first reading, and drifts evenly from there. */
function applyDrift(values: Float64Array, scan: Scan, { gainDrift, phaseDrift }: Impairments, seed: number): void {
  if (!gainDrift && !phaseDrift) return;
  const steps = Math.max(1, scan.readingCount - 1);
  const db = draw(gainDrift, seededRandom(seed, 'gainDrift')) / steps;
  const deg = draw(phaseDrift, seededRandom(seed, 'phaseDrift')) / steps;
  const gains = gainsOf(scan.readingCount, (reading) => [db * reading, deg * reading]);
  applyGains(values, scan.reading, gains);
}

function chooseDead(scan: Scan, deadProbes: number | readonly number[], seed: number): number[] {
  if (typeof deadProbes !== 'number') {
    return deadProbes.map((theta) => {
      const probe = scan.probeAt(theta);
      if (probe === undefined) throw new InputError(`impairments.deadProbes: no probe in use stands at θ = ${theta}°`);
      return probe;
    });
  }
  const alive = [...new Set(scan.probe)];
  if (deadProbes >= alive.length) {
    throw new InputError(`impairments.deadProbes: must be fewer than the ${alive.length} probes in use`);
  }
  const random = seededRandom(seed, 'deadProbes');
  return Array.from({ length: deadProbes }, () => alive.splice(Math.floor(random.uniform() * alive.length), 1)[0]);
}

function silence(values: Float64Array, { probe, probeCount }: Scan, deadProbes: readonly number[]): void {
  const dead = new Uint8Array(probeCount);
  for (const each of deadProbes) dead[each] = 1;
  for (let sample = 0; sample < probe.length; sample++) {
    if (dead[probe[sample]]) values.fill(0, 4 * sample, 4 * sample + 4);
  }
}

function addNoise(values: Float64Array, deviation: number, seed: number): void {
  const random = seededRandom(seed, 'noise');
  for (let at = 0; at < values.length; at++) values[at] += deviation * random.normal();
}

/** Applies, in place, all that happens between the probes' ports and the file. */
export function impairReadings(values: Float64Array, scan: Scan, impairments: Impairments, seed: number): void {
  const { noise, deadProbes } = impairments;
  // The four real parts of a sample share the noise power.
  const deviation = noise === undefined ? 0 : (peakLength(values) * 10 ** (noise / 20)) / 2;
  applyMismatch(values, scan, impairments, seed);
  applyDrift(values, scan, impairments, seed);
  if (deadProbes) silence(values, scan, chooseDead(scan, deadProbes, seed));
  if (deviation > 0) addNoise(values, deviation, seed);
}
