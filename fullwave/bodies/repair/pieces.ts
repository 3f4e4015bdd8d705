import type { Warning } from '../../../core/errors.ts';
import { meshArea, meshBox, pieceOfEach, sizeOf, withTriangles } from '../mesh.ts';
import type { SurfaceMesh } from '../surface.ts';

/** A loose piece with more than this share of the area may be a panel that should be joined. */
const LARGE_SHARE = 0.05;

/** Leaves out loose pieces shorter than `shortestM`, and doubts large ones. */
export function withoutStrays(name: string, mesh: SurfaceMesh, shortestM: number, warnings: Warning[]): SurfaceMesh {
  const corners = new Map<number, number[]>();
  for (const [i, piece] of pieceOfEach(mesh).entries()) {
    const own = [...mesh.triangles.subarray(3 * i, 3 * i + 3)];
    if (!corners.get(piece)?.push(...own)) corners.set(piece, own);
  }
  if (corners.size < 2) return mesh;
  const pieces = [...corners.values()]
    .map((own) => {
      const piece = withTriangles(mesh, own);
      return { own, areaM2: meshArea(piece), sizeM: Math.hypot(...sizeOf(meshBox(piece))) };
    })
    .sort((a, b) => b.areaM2 - a.areaM2)
    .filter(({ sizeM }, i) => i === 0 || sizeM >= shortestM);
  const totalM2 = meshArea(mesh);
  const large = pieces.filter(({ areaM2 }) => areaM2 > LARGE_SHARE * totalM2).length;
  if (large > 1 || pieces[0].areaM2 < totalM2 / 2) {
    warnings.push({
      code: 'body-in-pieces',
      message: `${name} falls into ${pieces.length} pieces that do not touch, the largest with ${Math.round((100 * pieces[0].areaM2) / totalM2)} % of the area; no current flows between them. Close the gaps, or leave out what is not metal with --body-skip`,
    });
  }
  return withTriangles(
    mesh,
    pieces.flatMap(({ own }) => own),
  );
}
