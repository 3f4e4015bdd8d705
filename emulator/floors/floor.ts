import type { Points, Radiator } from '../dipole-kernel.ts';
import type { Emitter } from '../emitters.ts';

/** Something flat under the vehicle that sends waves back. */
export interface Floor {
  /** The reflected E of the emitters. `bands` holds every point at which it will be asked for. */
  reflection(emitters: readonly Emitter[], bands: Iterable<Points>): Radiator;
  /** The floor with its TE and TM reflections swapped, over which dual emitters give Z0·H. */
  dual(): Floor;
}
