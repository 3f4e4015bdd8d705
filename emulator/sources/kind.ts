import type { Vector3 } from '../../core/fields/box.ts';
import type { Emitter } from '../emitters.ts';

/** Every length times `scale`, then a move by `offset`. */
export interface Placement {
  /** Default 1. For a 1:12 model, 1/12: at twelve times the frequency its far field is then the same. */
  readonly scale?: number;
  readonly offset?: Vector3;
}

/** What the emulator asks of one kind of source. */
export interface SourceKind<S> {
  /** What radiates in its place at wavenumber `k`. */
  emitters(source: S, k: number): Emitter[];
  /** Points whose convex hull holds it. */
  outline(source: S): Vector3[];
  placed(source: S, scale: number, offset: Vector3): S;
}
