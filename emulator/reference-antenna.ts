import { wavenumber, Z0 } from '../core/constants.ts';
import type { Vector3 } from '../core/fields/box.ts';
import type { EmulateOptions } from './near-field.ts';
import type { Source } from './sources/source.ts';
import { unit } from './vector.ts';

/** A short dipole, as a calibration's reference. */
export interface ReferenceDipole {
  readonly position: Vector3;
  readonly axis: Vector3;
  /** Its total efficiency. */
  readonly efficiencyDb: number;
}

/** A short dipole's directivity. */
export const REFERENCE_DIRECTIVITY_DBI: number = 10 * Math.log10(1.5);

/** What a metal floor at `height` under a short dipole does to the power that its current radiates. */
function powerOverMetal([, , up]: Vector3, k: number, heightM: number): number {
  const x = 2 * k * heightM;
  const j0 = x < 1e-3 ? 1 : Math.sin(x) / x;
  const j1OverX = x < 1e-3 ? 1 / 3 : (j0 - Math.cos(x)) / (x * x);
  return 1 + 3 * up * up * j1OverX - 1.5 * (1 - up * up) * (j0 - j1OverX);
}

/**
 * The dipole with 1 W offered. A metal floor changes its current but not, to first order, what a matched antenna takes
 * from its source: so there it is the power above the floor that its efficiency sets.
 */
export function referenceSource(
  { position, axis, efficiencyDb }: ReferenceDipole,
  { frequencyHz, floor, wheelsZ = 0 }: Pick<EmulateOptions, 'frequencyHz' | 'floor' | 'wheelsZ'>,
): Source {
  const [k, along] = [wavenumber(frequencyHz), unit(axis, 'axis')];
  const onMetal = floor?.base === 'pec' && floor.layers.length === 0;
  const wattsPerSquare =
    ((Z0 * k * k) / (12 * Math.PI)) * (onMetal ? powerOverMetal(along, k, position[2] - wheelsZ) : 1);
  const size = Math.sqrt(10 ** (efficiencyDb / 10) / wattsPerSquare);
  return { type: 'electric-dipole', position, moment: [size * along[0], size * along[1], size * along[2]] };
}
