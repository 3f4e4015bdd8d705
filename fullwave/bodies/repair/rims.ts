import { between, cross, dot, minus, plus, times, unit } from '../../../core/fields/vectors.ts';
import { centroidOf } from '../mesh.ts';
import type { EditableMesh } from '../meshing/editable.ts';
import type { NearestFinder } from '../meshing/nearest.ts';

/** Moves each vertex of a resampled rim that fell short of the drawing's rim out to it. */
export function reachRims(mesh: EditableMesh, drawn: NearestFinder, spacingM: number): void {
  const { points } = mesh;
  const places = points.map((here, vertex) => {
    const rim = mesh.rimNeighbours(vertex);
    if (rim.length !== 2) return here;
    const outs = rim.map((other) => {
      const [face] = mesh.facesOn(vertex, other);
      const across = unit(cross(mesh.areaVector(face), minus(points[other], here)));
      const inside = minus(centroidOf([points[face[0]], points[face[1]], points[face[2]]]), here);
      return dot(across, inside) > 0 ? times(across, -1) : across;
    });
    const out = unit(between(outs[0], outs[1], 0.5));
    const ahead = (share: number): ReturnType<NearestFinder> =>
      drawn(plus(here, times(out, share * spacingM)), 2 * spacingM);
    return ahead(0.2).distanceM < 0.08 * spacingM && ahead(1.5).distanceM > 0.3 * spacingM ? ahead(1.5).point : here;
  });
  for (const [vertex, place] of places.entries()) {
    const [here, fan] = [points[vertex], mesh.fans[vertex]];
    if (place === here) continue;
    const normals = fan.map((face) => unit(mesh.areaVector(face)));
    points[vertex] = place;
    if (!fan.every((face, i) => dot(unit(mesh.areaVector(face)), normals[i]) > 0.8)) points[vertex] = here;
  }
}
