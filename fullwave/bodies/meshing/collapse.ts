import type { Vector3 } from '../../../core/fields/box.ts';
import { distance, dot, norm } from '../../../core/fields/vectors.ts';
import { type EditableMesh, type Face, replaced, sheetsAt, touches } from './editable.ts';
import { nearestOnSegment, nearestOnTriangle } from './nearest.ts';

export interface CollapseLimits {
  /** Edges under this go. */
  readonly shortestM: number;
  /** No edge grows past this. */
  readonly longestM: number;
  /** How far the surface may move to be rid of an edge of this length. */
  deviationM(lengthM: number): number;
  /** How far it has moved already near each vertex, and may in all. Kept up to date. */
  readonly drift?: { readonly byVertex: number[]; readonly mostM: number };
}

/** No face is made worse than this, unless a worse one goes. */
const FAIR_QUALITY = 0.35;
/** Current crowds at a rim, and a pillar is narrow, so a rim is held more tightly than a face. */
const RIM_WEIGHT = 1.7;
/** The cosine of the largest turn of a face. */
const LEAST_ALIGNMENT = 0.3;

function gapTo(mesh: EditableMesh, point: Vector3, faces: readonly Face[]): number {
  const { points } = mesh;
  let gap = Infinity;
  for (const [a, b, c] of faces) {
    gap = Math.min(gap, distance(point, nearestOnTriangle(point, points[a], points[b], points[c])));
    if (gap < 1e-9) break;
  }
  return gap;
}

/** How far the rim moves. A rim vertex only moves along the rim, so that no pillar is pinched off. */
function rimDeviation(mesh: EditableMesh, from: number, to: number): number {
  const rim = mesh.rimNeighbours(from);
  if (rim.length === 0) return 0;
  if (!rim.includes(to)) return Infinity;
  const { points } = mesh;
  const gaps = rim.map((other) => distance(points[from], nearestOnSegment(points[from], points[to], points[other])));
  return Math.max(...gaps.filter((_, i) => rim[i] !== to), 0);
}

/** How far the surface moves if `from` is merged into `to`; infinite if that would spoil the mesh. */
function deviation(mesh: EditableMesh, from: number, to: number, longestM: number, allowedM: number): number {
  if (mesh.pinned.has(from)) return Infinity;
  const fan = mesh.fans[from];
  const moved: Face[] = [];
  let worstBefore = FAIR_QUALITY;
  let worstAfter = 1;
  const landed: number[] = [];
  for (const face of fan) {
    worstBefore = Math.min(worstBefore, mesh.quality(face));
    if (touches(face, to)) continue;
    for (const other of face) if (other !== from && mesh.length(other, to) > longestM) return Infinity;
    const next = replaced(face, from, to);
    moved.push(next);
    // A face that lands on another goes, and with it a fold or a bubble.
    if (mesh.find(next[0], next[1], next[2])) {
      landed.push(...next);
      continue;
    }
    const before = mesh.areaVector(face);
    const after = mesh.areaVector(next);
    if (dot(before, after) < LEAST_ALIGNMENT * norm(before) * norm(after)) return Infinity;
    worstAfter = Math.min(worstAfter, mesh.quality(next));
  }
  if (worstAfter < worstBefore) return Infinity;
  const rim = RIM_WEIGHT * rimDeviation(mesh, from, to);
  if (rim > allowedM) return Infinity;
  const kept = mesh.fans[to].filter((face) => !touches(face, from));
  const { points } = mesh;
  let movedM = Math.max(rim, gapTo(mesh, points[from], moved.length > 0 ? moved : kept));
  if (movedM > allowedM) return Infinity;
  const [around, beyond] = [mesh.neighbours(from), mesh.neighbours(to)];
  // A new edge can cut across a hollow corner while the old vertex stays on the surface.
  for (const other of around.filter((each) => each !== to && !beyond.includes(each)))
    movedM = Math.max(movedM, gapTo(mesh, nearestOnSegment(points[from], points[to], points[other]), fan));
  // A neighbour of both that is on no face of theirs closes a ring round a tube.
  const ringed = around.some(
    (other) => beyond.includes(other) && !mesh.find(from, to, other) && !landed.includes(other),
  );
  if (ringed) return Infinity;
  const before = Math.max(sheetsAt(fan, from), sheetsAt(mesh.fans[to], to));
  return sheetsAt([...moved, ...kept], to) > before ? Infinity : movedM;
}

/** One pass. Each short edge is collapsed onto the end that keeps the shape better, which keeps creases and corners. */
export function collapseShortEdges(mesh: EditableMesh, limits: CollapseLimits): void {
  const { drift } = limits;
  const edges: { a: number; b: number; lengthM: number }[] = [];
  mesh.forEachEdge((a, b) => {
    const lengthM = mesh.length(a, b);
    if (lengthM < limits.shortestM) edges.push({ a, b, lengthM });
  });
  for (const { a, b, lengthM } of edges.sort((p, q) => p.lengthM - q.lengthM)) {
    if (mesh.fans[b].length === 0 || !mesh.fans[a].some((face) => touches(face, b))) continue;
    const allowedM = limits.deviationM(lengthM);
    const forwards = deviation(mesh, a, b, limits.longestM, allowedM);
    const backwards = forwards < 1e-9 ? Infinity : deviation(mesh, b, a, limits.longestM, Math.min(forwards, allowedM));
    const [from, to, movedM] = forwards <= backwards ? [a, b, forwards] : [b, a, backwards];
    if (movedM > allowedM) continue;
    if (drift) {
      const inAllM = movedM + (drift.byVertex[from] ?? 0);
      if (inAllM > drift.mostM) continue;
      drift.byVertex[to] = Math.max(drift.byVertex[to] ?? 0, inAllM);
    }
    mesh.merge(from, to);
  }
}
