import { median } from 'd3-array';
import { LIGHT_SPEED } from '../../core/constants.ts';
import { distance } from '../../core/fields/vectors.ts';
import { formatCount } from '../../core/limits.ts';
import { forEachEdge, mapVertices, meshBox, sizeOf, triangleCount, vertexOf } from '../../fullwave/bodies/mesh.ts';
import type { SurfaceMesh } from '../../fullwave/bodies/surface.ts';
import type { Setup } from '../../results/outcome.ts';
import type { BodyCurrents } from '../../results/radiation.ts';
import { type Block, figure } from '../blocks.ts';
import type { Focus } from '../focus.ts';
import { sceneViews } from '../plots/scene.ts';
import { short } from '../text.ts';

/** At full scale, from the centre of the range. */
export const inRange = (mesh: SurfaceMesh, { scale, wheelsZ = 0 }: Setup): SurfaceMesh =>
  mapVertices(mesh, ([x, y, z]) => [scale * x, scale * y, scale * z + wheelsZ]);

export function bodyOf({ at, main }: Focus): BodyCurrents | undefined {
  return at.methods.find(({ body, floor }) => body && floor === main.floor)?.body;
}

function meshFigure(key: string, subject: string, solved: SurfaceMesh, { outcome, at }: Focus): Block[] {
  const mesh = inRange(solved, outcome.setup);
  const lengths: number[] = [];
  forEachEdge(mesh, (from, to) => lengths.push(distance(vertexOf(mesh, from), vertexOf(mesh, to))));
  const edgeM = median(lengths) ?? 0;
  const [length, width, height] = sizeOf(meshBox(mesh)).map((size) => short(size, 3));
  const caption = `${subject} as it was solved, in the vehicle box (blue): ${length} m long, ${width} m wide and ${height} m high, ${short(meshBox(solved)[4] * outcome.setup.scale, 2)} m clear of the road. It has ${formatCount(triangleCount(mesh))} triangles with edges of about ${short(edgeM, 2)} m, or λ/${short(LIGHT_SPEED / at.frequencyHz / edgeM, 2)}. Open edges are orange: check that they are its windows, and that it stands upright.`;
  return figure(key, caption, sceneViews({ mesh, box: outcome.setup.vehicleBox }), 2);
}

/** The meshes of a full-wave vehicle and of the body that corrects it, where they are of sheet metal. */
export function meshFigures(focus: Focus): Block[] {
  const [vehicle, body] = [focus.at.vehicleMesh, bodyOf(focus)?.mesh];
  return [
    ...(vehicle ? meshFigure('vehicle-mesh', 'The full-wave vehicle', vehicle, focus) : []),
    ...(body ? meshFigure('body-mesh', "The body's model", body, focus) : []),
  ];
}
