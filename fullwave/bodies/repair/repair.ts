import { InputError } from '../../../core/errors.ts';
import { between, distance, norm } from '../../../core/fields/vectors.ts';
import { rounded } from '../../../core/units.ts';
import {
  areaVector,
  centroidOf,
  cornersOf,
  forEachEdge,
  meshArea,
  meshBox,
  pieceOfEach,
  sizeOf,
  triangleCount,
  vertexOf,
} from '../mesh.ts';
import { fillHoles } from '../meshing/holes.ts';
import { peelLayers } from '../meshing/layers.ts';
import { type NearestFinder, nearestFinder } from '../meshing/nearest.ts';
import type { SurfaceMesh } from '../surface.ts';
import { resample } from './resample.ts';
import { reachRims } from './rims.ts';
import { pressSkins } from './skins.ts';

/** The seeds' spacing is the root of the area of the body's box over this: 2.4 cm for a car. */
const RESOLUTION = 230;
/** A larger drawing is resampled whatever its state, as that is quicker than to coarsen it. */
const MOST_TIDY_TRIANGLES = 20_000;
/** In areas of the body's box. A car with two skins and all its inside has about five. */
const MOST_AREA = 30;

/** In spacings, of all sides of all triangles. Four million that are well shaped have a fifth of this. */
const MOST_LENGTH = 3e7;

/** Refuses what would take without end to resample. */
function checkWork(name: string, mesh: SurfaceMesh, boxM2: number, spacingM: number): void {
  let lengthM = 0;
  for (let i = 0; i < triangleCount(mesh); i++) {
    const [a, b, c] = cornersOf(mesh, i);
    lengthM += distance(a, b) + distance(b, c) + distance(c, a);
  }
  if (meshArea(mesh) > MOST_AREA * boxM2) {
    throw new InputError(
      `${name}: its triangles have over ${MOST_AREA} times the area of the box round them, which no body has; export the outer panels alone`,
    );
  }
  if (lengthM > MOST_LENGTH * spacingM) {
    throw new InputError(
      `${name}: the sides of its triangles are ${rounded(lengthM / 1e3, 3)} km long in all, and the limit is ${rounded((MOST_LENGTH * spacingM) / 1e3, 3)} km; export it with a coarser tolerance`,
    );
  }
}

/** Whether it is one piece in which nothing comes close to anything that it is not joined to. */
function isTidy(mesh: SurfaceMesh, nearest: NearestFinder, gapM: number): boolean {
  const count = triangleCount(mesh);
  if (count > MOST_TIDY_TRIANGLES || pieceOfEach(mesh).some((piece) => piece > 0)) return false;
  const verticesOf = (i: number): Uint32Array => mesh.triangles.subarray(3 * i, 3 * i + 3);
  const isClear = (point: readonly [number, number, number], own: number, sizeM: number): boolean =>
    nearest(point, 0.03 * sizeM, (i) => i !== own).triangle < 0 &&
    nearest(point, Math.min(gapM, sizeM / 3), (i) => !verticesOf(i).some((vertex) => verticesOf(own).includes(vertex)))
      .triangle < 0;
  let tidy = true;
  forEachEdge(mesh, (from, to, sharing) => {
    const [a, b] = [vertexOf(mesh, from), vertexOf(mesh, to)];
    if (tidy && sharing.length === 1) tidy = isClear(between(a, b, 0.5), sharing[0], distance(a, b));
  });
  for (let i = 0; tidy && i < count; i++) {
    const corners = cornersOf(mesh, i);
    const sizeM = Math.sqrt(norm(areaVector(...corners)));
    tidy = sizeM > 0.05 * distance(corners[0], corners[1]) && isClear(centroidOf(corners), i, sizeM);
  }
  return tidy;
}

export interface Repaired {
  readonly mesh: SurfaceMesh;
  /** Details under this are lost. Absent for a drawing that was tidy, and is as it was. */
  readonly spacingM?: number;
}

/** A welded drawing as single, connected sheets. */
export function repair(name: string, drawn: SurfaceMesh): Repaired {
  const [x, y, z] = sizeOf(meshBox(drawn));
  const boxM2 = 2 * (x * y + y * z + z * x);
  const spacingM = Math.max(Math.sqrt(boxM2) / RESOLUTION, Math.max(x, y, z) / 2000);
  checkWork(name, drawn, boxM2, spacingM);
  const nearest = nearestFinder(drawn);
  const pressed = pressSkins(drawn, nearest, spacingM);
  if (pressed === drawn && isTidy(drawn, nearest, spacingM)) return { mesh: drawn };
  const mesh = resample(pressed, spacingM);
  peelLayers(mesh, 1.5 * spacingM);
  fillHoles(mesh, 12 * spacingM);
  peelLayers(mesh, 1.5 * spacingM);
  reachRims(mesh, nearest, spacingM);
  return { mesh: mesh.toMesh(), spacingM };
}
