// The patterns that the product predicts for a vehicle, each beside its full-wave truth.
import { DEG, wavenumber } from '../../core/constants.ts';
import type { Box } from '../../core/fields/box.ts';
import { differencePower, type FarField, type NearField, peakLength } from '../../core/fields/field.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import type { ThetaWindow } from '../../core/metrics/enl.ts';
import { seededRandom } from '../../core/random.ts';
import { type FittedScan, fitScan } from '../../measurements/fit-scan.ts';
import { predict } from '../../measurements/predict.ts';
import { WHEELS_Z } from '../car.ts';
import { median } from '../measurement.ts';
import { GROUNDS, type GroundName, type Truth } from './fleet.ts';

export interface Setting {
  readonly overMetal?: boolean;
  readonly withBody?: boolean;
  /** White noise, from the peak. Default: none. */
  readonly noiseDb?: number;
  readonly grounds?: readonly GroundName[];
}

export interface Case {
  readonly name: string;
  readonly fitted: FittedScan;
  readonly ground: Ground;
  readonly pattern: FarField;
  /** On the pattern's grid, with its phase centre. */
  readonly truth: FarField;
}

function withNoise(near: NearField, noiseDb: number | undefined, label: string): NearField {
  if (noiseDb === undefined) return near;
  const [random, deviation] = [seededRandom(1, label), (peakLength(near.values) * 10 ** (noiseDb / 20)) / 2];
  return { ...near, values: near.values.map((value) => value + deviation * random.normal()) };
}

/** With its phase referred to the wheels. */
function fromWheels(far: FarField, frequencyHz: number): FarField {
  const { thetaDeg, phiDeg } = far.grid;
  const values = far.values.map((value, at) => {
    const turn = -wavenumber(frequencyHz) * WHEELS_Z * Math.cos(thetaDeg[Math.floor(at / 4 / phiDeg.length)] * DEG);
    return value * Math.cos(turn) + (at & 1 ? 1 : -1) * far.values[at ^ 1] * Math.sin(turn);
  });
  return { ...far, values };
}

export function fitTruth(truth: Truth, { overMetal, noiseDb }: Setting): Promise<FittedScan> {
  const near = withNoise(overMetal ? truth.overMetal : truth.overAbsorber, noiseDb, truth.name);
  if (!overMetal) return fitScan(near, { vehicleBox: truth.box, wheelsZ: WHEELS_Z });
  const [x0, x1, y0, y1, z0, z1] = truth.box;
  const vehicleBox: Box = [x0, x1, y0, y1, z0 - WHEELS_Z, z1 - WHEELS_Z];
  return fitScan(near, { vehicleBox, wheelsZ: 0, floor: resolveGround('pec', near.frequencyHz) });
}

export async function casesOf(truths: readonly Truth[], setting: Setting = {}): Promise<Case[]> {
  const cases: Case[] = [];
  for (const each of truths) {
    const fitted = await fitTruth(each, setting);
    const { frequencyHz } = fitted.near;
    for (const material of setting.grounds ?? GROUNDS) {
      const ground = resolveGround(material, frequencyHz);
      const truth = setting.overMetal ? fromWheels(each.far[material], frequencyHz) : each.far[material];
      const body = setting.withBody ? each.body : undefined;
      const { pattern } = await predict(fitted, { ground, grid: truth.grid, body });
      cases.push({ name: `${each.name} over ${material}`, fitted, ground, pattern, truth });
    }
  }
  return cases;
}

/** The samples of a band, but for the horizon, where a finite ground leaves nothing. */
export function samplesOf({ pattern: { grid } }: Case, [from, to]: ThetaWindow): number[] {
  const columns = grid.phiDeg.length;
  return grid.thetaDeg.flatMap((theta, row) =>
    theta >= from && theta <= to && theta < 90 ? grid.phiDeg.map((_, column) => row * columns + column) : [],
  );
}

export const errorAt = ({ pattern, truth }: Case, sample: number): number =>
  Math.sqrt(differencePower(pattern.values, sample, truth.values, sample));

/** The share of a band's directions in which `total95` holds, and its median and its rms over the rms error. */
export function scoreTotal(each: Case, band: ThetaWindow): { coverage: number; width: number; rmsWidth: number } {
  const bars = each.pattern.total95;
  if (!bars) throw new Error(`${each.name} has no total95`);
  const samples = samplesOf(each, band);
  let [held, barPower, errorPower] = [0, 0, 0];
  for (const sample of samples) {
    const error = errorAt(each, sample);
    if (error <= bars[sample]) held++;
    barPower += bars[sample] ** 2;
    errorPower += error ** 2;
  }
  const width = median(samples.map((sample) => bars[sample])) / Math.sqrt(errorPower / samples.length);
  return { coverage: held / samples.length, width, rmsWidth: Math.sqrt(barPower / errorPower) };
}
