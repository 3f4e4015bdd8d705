import type { Vector3 } from '../core/fields/box.ts';

// Every model stands with its wheels at z = 0 and its nose towards +x. Lengths are in metres.

export const CAR_SHAPES = ['sedan', 'van', 'pickup', 'bus'] as const;
export type CarShape = (typeof CAR_SHAPES)[number];

export const AXES = ['x', 'y', 'z', '-x', '-y', '-z'] as const;
/** A direction in a body's file. */
export type Axis = (typeof AXES)[number];

/** A generated car of sheet metal, centred on the z axis. */
export interface CarSpec {
  readonly length: number;
  readonly width: number;
  /** Of the roof above the road. */
  readonly height: number;
  /** Of the underside above the road. Default 0.2 m. */
  readonly clearance?: number;
  /** Default `sedan`: a cabin between bonnet and boot. A `van` keeps its full height to the tail, a `bus` to both ends. */
  readonly shape?: CarShape;
}

/** A strip with a port at its foot. */
export interface AntennaSpec {
  /** Its foot moves to the nearest point of the body. */
  readonly position: Vector3;
  /** Default: straight out of the body. */
  readonly direction?: Vector3;
  /** Default: a quarter of a wavelength. */
  readonly length?: number;
  /** Default: a fiftieth of a wavelength, or less on a fine mesh. */
  readonly width?: number;
  /** It runs this far straight out of the body, and then bends into its direction. Default 0. */
  readonly standoff?: number;
  /** In series at its foot, in ohms. Default: 0 for the fed antenna, 50 for an idle one. */
  readonly impedance?: number;
}

/** A model of the bare body: either `file` or `car`. */
export interface BodyModelSpec {
  /** An STL or OBJ surface, or a NEC-2 deck. */
  readonly file?: string;
  readonly car?: CarSpec;
  /** The length of the file's unit. Default 1 m. */
  readonly unit?: number;
  /** The file's axis that points up. Default `z`. The body is turned, never mirrored. */
  readonly up?: Axis;
  /** The file's axis that points to the nose. Default `x`. */
  readonly nose?: Axis;
  /** Parts to leave out: names, or pieces of names, of a surface's objects, groups, materials or solids. */
  readonly skip?: readonly string[];
  /** Moves the model, once it is turned. */
  readonly offset?: Vector3;
  /** The edge length of the mesh made from a surface or a car. Default: chosen for the frequency. */
  readonly cellSize?: number;
  /** The foot of the measured antenna, with the wheels at z = 0. Default: found from the scan. */
  readonly antenna?: Vector3;
}

/** A file's path, or a model with its settings. */
export type BodySpec = string | BodyModelSpec;

/** A vehicle with its antenna: either `deck`, or `antenna` and one of `car` and `body`. */
export interface FullWaveSpec {
  /** A NEC-2 deck with at least one voltage source. */
  readonly deck?: string;
  /** The length of the deck's unit. Default 1 m. */
  readonly unit?: number;
  /** Moves the deck. */
  readonly offset?: Vector3;
  readonly car?: CarSpec;
  /** An STL or OBJ surface. */
  readonly body?: BodySpec;
  /** Fed with 1 V. */
  readonly antenna?: AntennaSpec;
  /** Other antennas, which end in loads. */
  readonly idleAntennas?: readonly AntennaSpec[];
  /** The edge length of the mesh. Default: chosen for the frequency. */
  readonly cellSize?: number;
}

/** Where a model's files are, and its size. */
export interface ModelOptions {
  /** N for a 1:N model: the model's lengths are divided by it. Default 1. */
  readonly scale?: number;
  /** What its paths are relative to. Default: the working folder. */
  readonly folder?: string;
}
