import { addDipoleField, addDipolePattern, type Points, type Vectors } from './dipole-kernel.ts';
import { type Emitter, isDipole, isMultipole } from './emitters.ts';
import { addMultipoleField } from './waves/multipole.ts';

/** The emitters' E in V/m. */
export function freeSpaceField(emitters: readonly Emitter[], k: number, points: Points): Vectors {
  const field = new Float64Array(2 * points.length);
  addDipoleField(emitters.filter(isDipole), k, points, field);
  for (const multipole of emitters.filter(isMultipole)) addMultipoleField(multipole, k, points, field, 'near');
  return field;
}

/** A vector whose part across each direction is the emitters' far field, in volts. */
export function freeSpacePattern(emitters: readonly Emitter[], k: number, directions: Points): Vectors {
  const field = new Float64Array(2 * directions.length);
  addDipolePattern(emitters.filter(isDipole), k, directions, field);
  for (const multipole of emitters.filter(isMultipole)) addMultipoleField(multipole, k, directions, field, 'far');
  return field;
}
