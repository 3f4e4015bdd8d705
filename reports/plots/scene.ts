// The vehicle's box seen from a corner, with a mesh in it.
import { extent } from 'd3-array';
import { DEG } from '../../core/constants.ts';
import type { Box, Vector3 } from '../../core/fields/box.ts';
import { dot, sphericalFrame } from '../../core/fields/vectors.ts';
import { forEachEdge, vertexOf } from '../../fullwave/bodies/mesh.ts';
import type { SurfaceMesh } from '../../fullwave/bodies/surface.ts';
import { markup } from '../markup.ts';
import { headingOf } from './axes.ts';
import { Canvas, shaded, type Vertex } from './canvas.ts';
import { type ColourScale, colourBar, colourOf } from './raster.ts';
import type { Plot } from './traces.ts';

const [WIDTH, MOST_HEIGHT, MARGIN] = [720, 520, 34];
const [METAL, MESH_LINE, RIM_LINE, BOX_LINE] = [0xf0f5fa, 0x7d8b98, 0xd55e00, 0x0072b2];

/** Between them they show all six sides. */
const EYES = [
  { heading: 'From above, front left', thetaDeg: 64, phiDeg: 52 },
  { heading: 'From below, rear right', thetaDeg: 114, phiDeg: 232 },
] as const;

export interface Scene {
  readonly mesh: SurfaceMesh;
  /** Drawn as a frame. */
  readonly box: Box;
  /** A level at each vertex. Without them the mesh is drawn with its edges. */
  readonly colouring?: { readonly levels: ArrayLike<number>; readonly scale: ColourScale };
  /** Numbered rings, which nothing hides. */
  readonly marks?: readonly Vector3[];
}

function view({ mesh, box, colouring, marks = [] }: Scene, eye: (typeof EYES)[number]): Plot {
  const [towards, down, right] = sphericalFrame(eye.thetaDeg * DEG, eye.phiDeg * DEG);
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map(
    (i): Vector3 => [box[i & 1], box[2 + ((i >> 1) & 1)], box[4 + (i >> 2)]],
  );
  const points = Array.from({ length: mesh.vertices.length / 3 }, (_, i) => vertexOf(mesh, i));
  const [[left, wide], [top, high]] = [right, down].map((axis) => {
    const [low = 0, far = 0] = extent([...corners, ...points], (point) => dot(point, axis));
    return [low, far - low];
  });
  const perMetre = Math.min((WIDTH - 2 * MARGIN) / wide, (MOST_HEIGHT - 2 * MARGIN) / high);
  const canvas = new Canvas(WIDTH, Math.ceil(high * perMetre) + 2 * MARGIN);
  const project = (point: Vector3): Vertex => [
    (WIDTH - wide * perMetre) / 2 + (dot(point, right) - left) * perMetre,
    MARGIN + (dot(point, down) - top) * perMetre,
    dot(point, towards) * perMetre,
  ];
  const seen = points.map(project);
  for (let at = 0; at < mesh.triangles.length; at += 3) {
    const own = [...mesh.triangles.subarray(at, at + 3)];
    const [a, b, c] = own.map((vertex) => seen[vertex]);
    if (colouring) {
      const [first, second, third] = own.map((vertex) => colouring.levels[vertex]);
      canvas.fill(a, b, c, (u, v) => colourOf(colouring.scale, first + u * (second - first) + v * (third - first)));
      continue;
    }
    const colour = shaded(METAL, a, b, c);
    canvas.fill(a, b, c, () => colour);
  }
  if (!colouring) {
    forEachEdge(mesh, (from, to, sharing) => {
      if (sharing.length > 1) return canvas.line(seen[from], seen[to], MESH_LINE);
      for (const shift of [-0.7, 0.7]) {
        const [a, b] = [from, to].map((end): Vertex => [seen[end][0] + shift, seen[end][1] + shift, seen[end][2] + 2]);
        canvas.line(a, b, RIM_LINE);
      }
    });
  }
  for (const [i, corner] of corners.entries())
    for (const bit of [1, 2, 4]) if (i & bit) canvas.line(project(corner), project(corners[i - bit]), BOX_LINE);
  const rings = marks.map((mark, i) => {
    const [x, y] = project(mark);
    return markup`<circle cx="${x}" cy="${y}" r="9" fill="none" stroke="#d55e00" stroke-width="4"/><text class="tagline" x="${x + 13}" y="${y - 9}">${i + 1}</text>`;
  });
  const [x, y] = project([box[1], box[3], box[eye.thetaDeg < 90 ? 4 : 5]]);
  const nose =
    eye.thetaDeg < 90 && markup`<text class="tagline" x="${x - 16}" y="${y}" dy=".5em" text-anchor="end">nose</text>`;
  const drawing = markup`<div class="plot">${headingOf(eye)}<svg class="drawing" style="font-size:24px" viewBox="0 0 ${WIDTH} ${canvas.height}" role="img" aria-label="${eye.heading}"><image width="${WIDTH}" height="${canvas.height}" href="${canvas.address()}"/>${rings}${nose}</svg>${colouring && colourBar(colouring.scale)}</div>`;
  return { drawing, traces: [] };
}

export const sceneViews = (scene: Scene): Plot[] => EYES.map((eye) => view(scene, eye));
