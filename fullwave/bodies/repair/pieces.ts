import type { Warning } from '../../../core/errors.ts';
import { rounded } from '../../../core/units.ts';
import { centroidOf, cornersOf, meshArea, meshBox, pieceOfEach, sampleByArea, sizeOf, withTriangles } from '../mesh.ts';
import { nearestFinder } from '../meshing/nearest.ts';
import type { SurfaceMesh } from '../surface.ts';

/** A loose piece with more than this share of the area may be a panel that should be joined. */
const LARGE_SHARE = 0.05;

/** Leaves out specks far from the body, which would pass for its size. It works in any unit. */
export function withoutOutliers(name: string, drawn: SurfaceMesh, warnings: Warning[]): SurfaceMesh {
  const bulk = meshBox({ ...drawn, vertices: Float64Array.from(sampleByArea(drawn, 2000).flat(2)) });
  const reach = Math.max(...sizeOf(bulk)) / 4;
  const isNear = (triangle: number): boolean =>
    cornersOf(drawn, triangle).every((point) =>
      point.every((at, axis) => at >= bulk[2 * axis] - reach && at <= bulk[2 * axis + 1] + reach),
    );
  const near = new Uint8Array(drawn.triangles.length / 3).map((_, i) => Number(isNear(i)));
  if (!near.includes(0) || !near.includes(1)) return drawn;
  const kept = drawn.triangles.filter((_, at) => near[Math.floor(at / 3)]);
  const message = `${name}: ${(drawn.triangles.length - kept.length) / 3} triangles of next to no area lie far from the rest, and are left out`;
  warnings.push({ code: 'body-specks', message });
  return withTriangles(drawn, kept);
}

/** Doubts a resampled body that has lost more than a little of the drawing. */
export function lossWarnings(name: string, drawn: SurfaceMesh, resampled: SurfaceMesh, spacingM: number): Warning[] {
  const [nearest, probes] = [nearestFinder(resampled), sampleByArea(drawn, 400)];
  const lost =
    probes.filter((corners) => nearest(centroidOf(corners), 3 * spacingM).triangle < 0).length / probes.length;
  if (lost < LARGE_SHARE) return [];
  const message = `${name}: ${Math.round(100 * lost)} % of its area is in strips, rods or specks narrower than ${rounded(spacingM, 2)} m, which are lost; give a body of wires as a NEC deck`;
  return [{ code: 'body-too-thin', message }];
}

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
