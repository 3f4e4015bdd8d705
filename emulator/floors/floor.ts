import type { Points, Vectors } from '../dipole-kernel.ts';
import type { Emitter } from '../emitters.ts';

/** Something flat under the vehicle that sends waves back. */
export interface Floor {
  /** Adds the reflected E of the emitters. */
  addReflection(emitters: readonly Emitter[], points: Points, field: Vectors): void;
  /** The floor with its TE and TM reflections swapped, over which dual emitters give Z0·H. */
  dual(): Floor;
}
