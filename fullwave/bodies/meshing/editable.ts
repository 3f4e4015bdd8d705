import type { Vector3 } from '../../../core/fields/box.ts';
import { cross, distance, dot, minus, norm } from '../../../core/fields/vectors.ts';
import { areaVector, triangleCount, vertexOf, withTriangles } from '../mesh.ts';
import type { SurfaceMesh } from '../surface.ts';

export type Face = readonly [number, number, number];

/** 1 for an equilateral triangle and 0 for a flat one. */
export function quality(a: Vector3, b: Vector3, c: Vector3): number {
  const u = minus(b, a);
  const v = minus(c, a);
  return (Math.sqrt(3) * norm(cross(u, v))) / (dot(u, u) + dot(v, v) - dot(u, v)) || 0;
}

/** The vertex of a face that is neither a nor b. */
export const apexOf = (face: Face, a: number, b: number): number => face[0] + face[1] + face[2] - a - b;

export const replaced = (face: Face, old: number, by: number): Face => [
  face[0] === old ? by : face[0],
  face[1] === old ? by : face[1],
  face[2] === old ? by : face[2],
];

export const touches = (face: Face, vertex: number): boolean =>
  face[0] === vertex || face[1] === vertex || face[2] === vertex;

/** Into how many groups a vertex's faces fall, between which no current can pass. */
export function sheetsAt(fan: readonly Face[], vertex: number): number {
  const left = [...fan];
  let count = 0;
  for (; left.length > 0; count++) {
    const group = left.splice(-1);
    for (const face of group) {
      for (let i = left.length - 1; i >= 0; i--)
        if (face.some((other) => other !== vertex && touches(left[i], other))) group.push(...left.splice(i, 1));
    }
  }
  return count;
}

/** A mesh that can be changed locally. Any number of faces may share an edge, and they need not turn the same way. */
export class EditableMesh {
  readonly points: Vector3[] = [];
  /** The faces round each vertex; none once it has been removed. */
  readonly fans: Face[][] = [];
  /** Vertices that must stay where they are, as must an edge between two of them. */
  readonly pinned: Set<number> = new Set();

  constructor(mesh: SurfaceMesh) {
    const { vertices, triangles } = mesh;
    for (let i = 0; 3 * i < vertices.length; i++) this.addVertex(vertexOf(mesh, i));
    for (let i = 0; i < triangleCount(mesh); i++)
      this.add([triangles[3 * i], triangles[3 * i + 1], triangles[3 * i + 2]]);
  }

  addVertex(point: Vector3): number {
    this.fans.push([]);
    return this.points.push(point) - 1;
  }

  find(a: number, b: number, c: number): Face | undefined {
    return this.fans[a].find((face) => touches(face, b) && touches(face, c));
  }

  /** A face that is there already, or has a vertex twice, is not added. */
  add(face: Face): void {
    const [a, b, c] = face;
    if (a === b || b === c || a === c || this.find(a, b, c)) return;
    for (const vertex of face) this.fans[vertex].push(face);
  }

  remove(face: Face): void {
    for (const vertex of face) {
      const fan = this.fans[vertex];
      fan[fan.indexOf(face)] = fan[fan.length - 1];
      fan.pop();
    }
  }

  facesOn(a: number, b: number): Face[] {
    return this.fans[a].filter((face) => touches(face, b));
  }

  neighbours(vertex: number): number[] {
    const found: number[] = [];
    for (const face of this.fans[vertex])
      for (const other of face) if (other !== vertex && !found.includes(other)) found.push(other);
    return found;
  }

  /** The neighbours at the other end of an edge that has one face only. */
  rimNeighbours(vertex: number): number[] {
    const fan = this.fans[vertex];
    const found: number[] = [];
    for (const face of fan) {
      for (const other of face) {
        if (other === vertex) continue;
        let count = 0;
        for (const each of fan) if (touches(each, other)) count++;
        if (count === 1) found.push(other);
      }
    }
    return found;
  }

  length(a: number, b: number): number {
    return distance(this.points[a], this.points[b]);
  }

  areaVector(face: Face): Vector3 {
    return areaVector(this.points[face[0]], this.points[face[1]], this.points[face[2]]);
  }

  quality(face: Face): number {
    return quality(this.points[face[0]], this.points[face[1]], this.points[face[2]]);
  }

  /** The cosine of the angle by which the surface bends across an edge; −1 at a rim or a junction. */
  flatness(a: number, b: number): number {
    const faces = this.facesOn(a, b);
    if (faces.length !== 2) return -1;
    const { points } = this;
    const left = areaVector(points[a], points[b], points[apexOf(faces[0], a, b)]);
    const right = areaVector(points[b], points[a], points[apexOf(faces[1], a, b)]);
    return dot(left, right) / (norm(left) * norm(right)) || 0;
  }

  /** Each edge once, also while the mesh changes. */
  forEachEdge(visit: (a: number, b: number) => void): void {
    for (let a = 0; a < this.fans.length; a++) {
      if (this.fans[a].length === 0) continue;
      for (const b of this.neighbours(a)) if (a < b && this.fans[a].some((face) => touches(face, b))) visit(a, b);
    }
  }

  splitEdge(a: number, b: number, point: Vector3): number {
    const middle = this.addVertex(point);
    for (const face of this.facesOn(a, b)) {
      this.remove(face);
      this.add(replaced(face, a, middle));
      this.add(replaced(face, b, middle));
    }
    return middle;
  }

  splitFace(face: Face, point: Vector3): number {
    const middle = this.addVertex(point);
    this.remove(face);
    for (const vertex of face) this.add(replaced(face, vertex, middle));
    return middle;
  }

  /** Moves `from` onto `to`. Faces that then coincide become one. */
  merge(from: number, to: number): void {
    const faces = [...this.fans[from]];
    for (const face of faces) this.remove(face);
    for (const face of faces) this.add(replaced(face, from, to));
  }

  faces(): Face[] {
    return this.fans.flatMap((fan, vertex) => fan.filter((face) => face[0] === vertex));
  }

  toMesh(faces: readonly Face[] = this.faces()): SurfaceMesh {
    return withTriangles({ vertices: Float64Array.from(this.points.flat()) }, faces.flat());
  }
}
