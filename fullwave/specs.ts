import type { Vector3 } from '../core/fields/box.ts';

// Every model stands with its wheels at z = 0 and its nose towards +x. Lengths are in metres.

/** A generated car, centred on the z axis. */
export interface CarSpec {
  readonly length: number;
  readonly width: number;
  /** Of the roof above the road. */
  readonly height: number;
  /** Of the underside above the road. Default 0.2 m. */
  readonly clearance?: number;
  /** Default `sedan`: a cabin between bonnet and boot. A `van` keeps its full height to the tail. */
  readonly shape?: 'sedan' | 'van';
}

/** A monopole, fed with 1 V at its foot. */
export interface AntennaSpec {
  /** Its foot moves to the nearest node of the grid. */
  readonly position: Vector3;
  /** Default: straight out of the body. */
  readonly direction?: Vector3;
  /** Default: a quarter of a wavelength. */
  readonly length?: number;
}

/** A model of the bare body: either `file` or `car`. */
export interface BodyModelSpec {
  /** A NEC-2 deck or an STL surface. */
  readonly file?: string;
  readonly car?: CarSpec;
  /** The length of the file's unit. Default 1 m. */
  readonly unit?: number;
  /** Moves the model. */
  readonly offset?: Vector3;
  /** Of the grid made from a surface or a car. Default: chosen for the frequency. */
  readonly cellSize?: number;
}

/** A file's path, or a model with its settings. */
export type BodySpec = string | BodyModelSpec;

/** A vehicle with its antenna: either `deck`, or `car` and `antenna`. */
export interface FullWaveSpec {
  /** A NEC-2 deck with at least one voltage source. */
  readonly deck?: string;
  readonly car?: CarSpec;
  readonly antenna?: AntennaSpec;
  /** Of the car's grid. Default: chosen for the frequency. */
  readonly cellSize?: number;
}
