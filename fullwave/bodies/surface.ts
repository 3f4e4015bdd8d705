import type { Complex } from '../../core/complex.ts';

/** Sheet metal, in metres, with the wheels at z = 0. Triangles that touch share vertices; three or more may share an edge. */
export interface SurfaceMesh {
  /** x, y, z of each vertex. */
  readonly vertices: Float64Array;
  /** Three vertices each. */
  readonly triangles: Uint32Array;
}

/** A source or a load across the edge at a strip's foot. */
export interface LumpedPort {
  /** Its two vertices. */
  readonly edge: readonly [number, number];
  /** The triangle into which a positive voltage drives current. */
  readonly triangle: number;
  /** Absent for a load. */
  readonly voltage?: Complex;
  /** In series, in ohms. */
  readonly impedance: Complex;
}

/** A body, bare or with its antennas, meshed for one frequency. */
export interface SurfaceModel {
  /** For messages: the file, or what was generated. */
  readonly name: string;
  readonly mesh: SurfaceMesh;
  readonly ports: readonly LumpedPort[];
}
