import { COARSE_GRID, meanOver, powersOf } from '../fields/coarse.ts';
import type { FarField } from '../fields/field.ts';
import type { SphericalWaves } from '../waves/expansion.ts';
import { radiationCentre } from '../waves/radiation-centre.ts';
import { synthesize } from '../waves/synthesis.ts';
import { antennaOf, couplingShape, couplingSize, type Stance } from './coupling-size.ts';
import type { Ground } from './ground.ts';

/** What the coupling of a vehicle without a body model is told from. */
export interface Radiator {
  readonly frequencyHz: number;
  /** Of its free-space pattern, on the coarse grid. */
  readonly powers: Float64Array;
  readonly centreZ: number;
  /** N for a 1:N model. */
  readonly scale: number;
  /** What it was measured over, if that reflects. */
  readonly floor?: { readonly ground: Ground; readonly z: number };
}

/** A vehicle at full scale, measured over absorber. */
export function radiatorOf(waves: SphericalWaves, frequencyHz: number): Radiator {
  const [, , centreZ] = radiationCentre(waves, frequencyHz);
  return { frequencyHz, powers: powersOf(synthesize(waves, COARSE_GRID)), centreZ, scale: 1 };
}

/** The pattern with a `total95` of its `error95` and a bound on the coupling, added as powers. */
export function withCoupling(far: FarField, couplingAt: (sample: number) => number): FarField {
  const { error95 } = far;
  if (!error95) return far;
  const total95 = new Float64Array(error95.length);
  for (let sample = 0; sample < total95.length; sample++) {
    const coupling = couplingAt(sample);
    total95[sample] = Math.sqrt(error95[sample] * error95[sample] + coupling * coupling);
  }
  return { ...far, total95 };
}

const isSameGround = (a: Ground, b: Ground): boolean =>
  JSON.stringify([a.layers, a.base]) === JSON.stringify([b.layers, b.base]);

/** Adds `total95` to a pattern that image theory put over a ground, from the model of the coupling's size. */
export function withTotal(far: FarField, radiator: Radiator, ground: Ground, wheelsZ: number): FarField {
  const { frequencyHz, powers, centreZ, scale, floor } = radiator;
  const antenna = antennaOf(powers, centreZ - wheelsZ);
  const stanceOn = (under: Ground): Stance => ({ ground: under, frequencyHz, scale });
  const sizeOn = (under: Ground): number => couplingSize(stanceOn(under), antenna);
  // A scan over a floor holds the coupling with that floor. For any other ground it is one more error.
  const held = floor?.z === wheelsZ && isSameGround(floor.ground, ground);
  const size = held ? 0 : Math.hypot(sizeOn(ground), floor ? sizeOn(floor.ground) : 0);
  const level = size * Math.sqrt(meanOver(powers, 90, 110));
  const byRow = far.grid.thetaDeg.map((theta) => level * couplingShape(stanceOn(ground), theta));
  const columns = far.grid.phiDeg.length;
  return withCoupling(far, (sample) => byRow[Math.floor(sample / columns)]);
}
