import { DEG } from '../../core/constants.ts';
import { InputError } from '../../core/errors.ts';
import { peakLength } from '../../core/fields/field.ts';
import { seededRandom } from '../../core/random.ts';
import type { Scan } from '../arch.ts';
import { draw, type Impairments } from './impairments.ts';
import { mixPorts } from './probe-errors.ts';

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

/**
 * What changes in time. The range is calibrated at the first reading, and drifts evenly from there; the cable flexes
 * through one cycle; and each reading has its own jitter, which all probes and ports share.
 */
function applyDrift(values: Float64Array, scan: Scan, impairments: Impairments, seed: number): void {
  const { gainDrift, phaseDrift, cablePhase, gainJitter, phaseJitter } = impairments;
  if (!(gainDrift || phaseDrift || cablePhase || gainJitter || phaseJitter)) return;
  const steps = Math.max(1, scan.readingCount - 1);
  const db = draw(gainDrift, seededRandom(seed, 'gainDrift')) / steps;
  const deg = draw(phaseDrift, seededRandom(seed, 'phaseDrift')) / steps;
  const [cable, gain, phase] = ['cablePhase', 'gainJitter', 'phaseJitter'].map((key) => seededRandom(seed, key));
  const [swing, start] = [draw(cablePhase, cable), cable.uniform()];
  const errors = Array.from({ length: scan.readingCount }, (_, reading): [number, number] => {
    const flexing = swing * Math.sin(2 * Math.PI * (start + reading / scan.readingCount));
    return [db * reading + draw(gainJitter, gain), deg * reading + flexing + draw(phaseJitter, phase)];
  });
  applyGains(
    values,
    scan.reading,
    gainsOf(scan.readingCount, (reading) => errors[reading]),
  );
}

/** Each port has a bias of its own phase, and the two share the power. */
function addLeakage(values: Float64Array, scan: Scan, length: number, seed: number): void {
  const random = seededRandom(seed, 'leakage');
  const biases = gainsOf(scan.probeCount, () => [0, 360 * random.uniform()]);
  for (let at = 0; at < values.length; at++)
    values[at] += Math.SQRT1_2 * length * biases[4 * scan.probe[at >> 2] + (at & 3)];
}

/** The level is true at the peak, and off by `db` for each 20 dB under it. */
function compress(values: Float64Array, peak: number, db: number): void {
  for (let at = 0; at < values.length; at += 2) {
    const share = (values[at] ** 2 + values[at + 1] ** 2) / peak ** 2;
    const factor = share > 0 ? share ** (-db / 40) : 1;
    values[at] *= factor;
    values[at + 1] *= factor;
  }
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
  const { noise, deadProbes, leakage, nonlinearity } = impairments;
  const peak = noise === undefined && leakage === undefined && !nonlinearity ? 0 : peakLength(values);
  mixPorts(values, scan, impairments, seed);
  applyMismatch(values, scan, impairments, seed);
  applyDrift(values, scan, impairments, seed);
  if (deadProbes) silence(values, scan, chooseDead(scan, deadProbes, seed));
  if (leakage !== undefined) addLeakage(values, scan, peak * 10 ** (leakage / 20), seed);
  if (nonlinearity) compress(values, peak, draw(nonlinearity, seededRandom(seed, 'nonlinearity')));
  // The four real parts of a sample share the noise power.
  if (noise !== undefined) addNoise(values, (peak * 10 ** (noise / 20)) / 2, seed);
}
