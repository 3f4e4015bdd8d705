// Isotropic remeshing (Botsch and Kobbelt): split long edges, collapse short ones, flip, and relax the vertices. Creases
// need no marks: each step is taken only where it leaves the shape as it is, to a tolerance.
import { DEG } from '../../../core/constants.ts';
import type { Vector3 } from '../../../core/fields/box.ts';
import { between, distance, dot, minus, norm, plus, times, unit } from '../../../core/fields/vectors.ts';
import { areaVector, centroidOf } from '../mesh.ts';
import { collapseShortEdges } from './collapse.ts';
import { apexOf, type EditableMesh, replaced } from './editable.ts';
import { fillHoles } from './holes.ts';
import { peelLayers } from './layers.ts';
import type { NearestFinder } from './nearest.ts';

/** Of the edge length that is aimed at. */
const [SHORTEST, LONGEST] = [0.8, 1.4];
/** Of the edge length: how far the surface may move for an even mesh, and to be rid of a detail. */
const [TOLERANCE, DETAIL] = [0.02, 0.12];
/** The cosine of the smallest bend that is a crease. */
const CREASE = Math.cos(10 * DEG);
/** Of a resampled surface's spacing. */
const ROUGHNESS = 0.2;
const ROUNDS = 6;

function splitLongEdges(mesh: EditableMesh, longestM: number): void {
  for (;;) {
    const edges: { a: number; b: number; lengthM: number }[] = [];
    mesh.forEachEdge((a, b) => {
      const lengthM = mesh.length(a, b);
      if (lengthM > longestM && !(mesh.pinned.has(a) && mesh.pinned.has(b))) edges.push({ a, b, lengthM });
    });
    if (edges.length === 0) return;
    edges.sort((p, q) => q.lengthM - p.lengthM);
    for (const { a, b, lengthM } of edges)
      if (lengthM > 0.7 * edges[0].lengthM) mesh.splitEdge(a, b, between(mesh.points[a], mesh.points[b], 0.5));
  }
}

/** Flips each edge whose two faces become better for it, if the new edge follows the shape as well as the old. */
function flipEdges(mesh: EditableMesh, shape: NearestFinder, toleranceM: number): void {
  const { points } = mesh;
  const off = (a: number, b: number): number => shape(between(points[a], points[b], 0.5)).distanceM;
  mesh.forEachEdge((a, b) => {
    const faces = mesh.facesOn(a, b);
    if (faces.length !== 2 || (mesh.pinned.has(a) && mesh.pinned.has(b))) return;
    const c = apexOf(faces[0], a, b);
    const d = apexOf(faces[1], a, b);
    const left = replaced(faces[0], b, d);
    const right = replaced(faces[0], a, d);
    const before = Math.min(mesh.quality(faces[0]), mesh.quality(faces[1]));
    if (Math.min(mesh.quality(left), mesh.quality(right)) < 1.01 * before || mesh.facesOn(c, d).length > 0) return;
    if (dot(mesh.areaVector(left), mesh.areaVector(right)) <= 0) return;
    const across = areaVector([0, 0, 0], minus(points[b], points[a]), minus(points[d], points[c]));
    const stepM = Math.abs(dot(minus(points[c], points[a]), across)) / norm(across);
    // To be rid of a sliver is worth more of the shape.
    const allowedM = toleranceM * (before < 0.3 ? 4 : 1);
    if (stepM > allowedM || (stepM > 1e-9 && off(c, d) > Math.max(allowedM / 2, off(a, b)))) return;
    for (const face of faces) mesh.remove(face);
    mesh.add(left);
    mesh.add(right);
  });
}

/** Where a vertex would sit best: amid its faces, or halfway along a straight crease. Nowhere, for a corner. */
function restingPlace(mesh: EditableMesh, vertex: number, shape: NearestFinder): Vector3 | undefined {
  const { points } = mesh;
  const here = points[vertex];
  const creases = mesh.neighbours(vertex).filter((other) => mesh.flatness(vertex, other) < CREASE);
  if (creases.length === 2) {
    const [far, near] = creases.map((other) => points[other]).sort((p, q) => distance(q, here) - distance(p, here));
    if (dot(unit(minus(far, here)), unit(minus(here, near))) < CREASE) return undefined;
    return shape(between(here, far, (1 - distance(near, here) / distance(far, here)) / 2)).point;
  }
  if (creases.length > 0) return undefined;
  let sum: Vector3 = [0, 0, 0];
  let total = 0;
  for (const face of mesh.fans[vertex]) {
    const area = norm(mesh.areaVector(face));
    sum = plus(sum, times(centroidOf([points[face[0]], points[face[1]], points[face[2]]]), area));
    total += area;
  }
  return shape(times(sum, 1 / total)).point;
}

function relax(mesh: EditableMesh, shape: NearestFinder): void {
  for (const [vertex, fan] of mesh.fans.entries()) {
    const place = fan.length > 0 && !mesh.pinned.has(vertex) && restingPlace(mesh, vertex, shape);
    if (!place) continue;
    const worst = (): number => Math.min(...fan.map((face) => mesh.quality(face)));
    const [here, before, normals] = [mesh.points[vertex], worst(), fan.map((face) => mesh.areaVector(face))];
    mesh.points[vertex] = place;
    const upright = fan.every((face, i) => dot(unit(mesh.areaVector(face)), unit(normals[i])) > 0.9);
    if (!upright || worst() < Math.min(before, 0.7)) mesh.points[vertex] = here;
  }
}

/**
 * Makes the edges about `edgeM` long. `shape` is the surface to stay on. A resampled one has a `spacingM`, and is rough
 * by a part of that.
 */
export function remesh(mesh: EditableMesh, shape: NearestFinder, edgeM: number, spacingM = 0): void {
  const toleranceM = Math.max(TOLERANCE * edgeM, ROUGHNESS * spacingM);
  const lengths: number[] = [];
  for (let lengthM = edgeM / 1.5; spacingM > 0 && lengthM > 2 * spacingM; lengthM /= 1.5) lengths.unshift(lengthM);
  for (const lengthM of lengths) {
    const allowedM = Math.min(toleranceM, 0.05 * lengthM);
    collapseShortEdges(mesh, { shortestM: SHORTEST * lengthM, longestM: 1.7 * lengthM, deviationM: () => allowedM });
    flipEdges(mesh, shape, allowedM);
  }
  const drift = { byVertex: [], mostM: 1.5 * Math.max(DETAIL * edgeM, spacingM) };
  for (let round = 0; round < ROUNDS; round++) {
    // Details go last, when all that could be collapsed at no cost has been.
    const detailM = Math.min(Math.max(DETAIL * edgeM, spacingM), toleranceM * 2 ** round);
    const deviationM = (lengthM: number): number => (lengthM < 0.45 * edgeM ? detailM : toleranceM);
    splitLongEdges(mesh, LONGEST * edgeM);
    collapseShortEdges(mesh, { shortestM: SHORTEST * edgeM, longestM: LONGEST * edgeM, deviationM, drift });
    if (spacingM > 0) {
      peelLayers(mesh, Math.max(DETAIL * edgeM, 1.5 * spacingM));
      fillHoles(mesh, Math.max(edgeM, 12 * spacingM));
    }
    for (let pass = 0; pass < 2; pass++) {
      flipEdges(mesh, shape, toleranceM);
      relax(mesh, shape);
    }
  }
}
