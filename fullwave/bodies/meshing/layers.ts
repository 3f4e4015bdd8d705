import { cross, minus, norm, unit } from '../../../core/fields/vectors.ts';
import { centroidOf } from '../mesh.ts';
import { type EditableMesh, type Face, sheetsAt } from './editable.ts';
import { nearestFinder } from './nearest.ts';

/** Faces that hang together without crossing a junction. */
interface Patch {
  readonly faces: Set<Face>;
  readonly junctions: [number, number][];
  areaM2: number;
}

function patchesOf(mesh: EditableMesh): Patch[] {
  const seen = new Set<Face>();
  const patches: Patch[] = [];
  for (const start of mesh.faces()) {
    if (seen.has(start)) continue;
    const patch: Patch = { faces: new Set([start]), junctions: [], areaM2: 0 };
    for (const face of patch.faces) {
      seen.add(face);
      patch.areaM2 += norm(mesh.areaVector(face)) / 2;
      for (let k = 0; k < 3; k++) {
        const sharing = mesh.facesOn(face[k], face[(k + 1) % 3]);
        if (sharing.length > 2) patch.junctions.push([face[k], face[(k + 1) % 3]]);
        else for (const other of sharing) patch.faces.add(other);
      }
    }
    patches.push(patch);
  }
  return patches.sort((a, b) => a.areaM2 - b.areaM2);
}

/** Whether current at one of its junctions would be cut off without it. */
function isBridge(mesh: EditableMesh, { faces, junctions }: Patch): boolean {
  return junctions.flat().some((vertex) => {
    const fan = mesh.fans[vertex];
    return (
      sheetsAt(
        fan.filter((face) => !faces.has(face)),
        vertex,
      ) > sheetsAt(fan, vertex)
    );
  });
}

/** Removes each patch that lies on the rest of the mesh, within `thicknessM`: a flap, or one side of a blister. */
export function peelLayers(mesh: EditableMesh, thicknessM: number): void {
  let patches = patchesOf(mesh);
  if (patches.length < 2) return;
  const faces = mesh.faces();
  const nearest = nearestFinder(mesh.toMesh(faces));
  const gone = new Set<Face>();
  const isCovered = (face: Face, patch: Patch): boolean => {
    const centre = centroidOf([mesh.points[face[0]], mesh.points[face[1]], mesh.points[face[2]]]);
    const { point, triangle } = nearest(centre, thicknessM, (i) => !gone.has(faces[i]) && !patch.faces.has(faces[i]));
    if (triangle < 0) return false;
    // Straight across, not to the side.
    const aside = (of: Face): number => norm(cross(minus(point, centre), unit(mesh.areaVector(of))));
    return Math.min(aside(face), aside(faces[triangle])) <= 0.1 * Math.sqrt(norm(mesh.areaVector(face)));
  };
  for (let before = -1; before < gone.size; patches = patchesOf(mesh)) {
    before = gone.size;
    for (const patch of patches.slice(0, -1)) {
      // One that has lost a junction is now part of a larger patch.
      if (patch.junctions.some(([a, b]) => mesh.facesOn(a, b).length < 3)) continue;
      if (![...patch.faces].every((face) => isCovered(face, patch))) continue;
      if (isBridge(mesh, patch)) continue;
      for (const face of patch.faces) {
        gone.add(face);
        mesh.remove(face);
      }
    }
    if (before === gone.size) return;
  }
}
