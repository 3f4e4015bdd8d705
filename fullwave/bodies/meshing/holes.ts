import type { EditableMesh } from './editable.ts';

/** The shortest way from b back to a along edges that lack a face, if the loop is shorter than `perimeterM`. */
function loopThrough(mesh: EditableMesh, a: number, b: number, perimeterM: number): number[] | undefined {
  const waiting = [{ path: [a, b], lengthM: mesh.length(a, b) }];
  const seen = new Set([b]);
  for (const { path, lengthM } of waiting) {
    const last = path[path.length - 1];
    for (const next of mesh.neighbours(last)) {
      if (seen.has(next) || mesh.facesOn(last, next).length % 2 === 0) continue;
      const longer = lengthM + mesh.length(last, next);
      if (longer + mesh.length(next, a) > perimeterM) continue;
      if (next !== a) {
        seen.add(next);
        waiting.push({ path: [...path, next], lengthM: longer });
      } else if (path.length > 2) return path;
    }
  }
  return undefined;
}

/** Closes each hole with a rim shorter than `perimeterM`. */
export function fillHoles(mesh: EditableMesh, perimeterM: number): void {
  for (let a = 0; a < mesh.fans.length; a++) {
    for (const b of mesh.rimNeighbours(a)) {
      const loop = (mesh.facesOn(a, b).length === 1 && loopThrough(mesh, a, b, perimeterM)) || [];
      while (loop.length >= 3) {
        const around = (i: number): [number, number] => [loop.at(i - 1) as number, loop[(i + 1) % loop.length]];
        const cuts = loop.map(
          (_, i) => mesh.length(...around(i)) + (mesh.facesOn(...around(i)).length > 0 ? perimeterM : 0),
        );
        const ear = cuts.indexOf(Math.min(...cuts));
        mesh.add([loop[ear], ...around(ear)]);
        loop.splice(ear, 1);
      }
    }
  }
}
