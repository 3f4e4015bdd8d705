import { dipoleField, dipolePattern, type Radiator } from './dipole-kernel.ts';
import { type Emitter, isDipole, isMultipole } from './emitters.ts';
import { addMultipoleField } from './waves/multipole.ts';

function multipoles(emitters: readonly Emitter[], k: number, zone: 'near' | 'far'): Radiator[] {
  return emitters.filter(isMultipole).map((one) => (points, field) => addMultipoleField(one, k, points, field, zone));
}

/** Together they give the emitters' E in V/m. */
export function freeSpaceField(emitters: readonly Emitter[], k: number): Radiator[] {
  return [dipoleField(emitters.filter(isDipole), k), ...multipoles(emitters, k, 'near')];
}

/** Together they give a vector whose part across each direction is the emitters' far field, in volts. */
export function freeSpacePattern(emitters: readonly Emitter[], k: number): Radiator[] {
  return [dipolePattern(emitters.filter(isDipole), k), ...multipoles(emitters, k, 'far')];
}
