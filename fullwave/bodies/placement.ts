import { InputError, type Warning } from '../../core/errors.ts';
import { type Box, formatBox, sphereRadius } from '../../core/fields/box.ts';
import { plus, times } from '../../core/fields/vectors.ts';
import { rounded } from '../../core/units.ts';
import type { BodyModelSpec } from '../specs.ts';
import { turnFor } from './axes.ts';
import { mapVertices, meshArea, meshBox, sizeOf, withTriangles } from './mesh.ts';
import { unitAdvice, wrongPosture } from './posture.ts';
import type { SurfaceMesh } from './surface.ts';

/** A body outside these has been drawn in another unit. */
const [SHORTEST_M, LONGEST_M] = [0.05, 60];
/** Of the body's length. What is lower touches the ground. */
const TOUCHING = 1 / 300;

const millimetres = (lengthM: number): number => Math.round(1e3 * lengthM) / 1e3 + 0;

export const formatSize = (box: Box): string =>
  `${sizeOf(box)
    .map((size) => rounded(size, 3))
    .join(' × ')} m`;

/** The drawing in metres, turned and moved. Refuses one that is of no vehicle's size or is sunk into the ground. */
export function placeDrawing(name: string, drawn: SurfaceMesh, spec: BodyModelSpec, warnings: Warning[]): SurfaceMesh {
  const { unit = 1, up = 'z', nose = 'x', offset = [0, 0, 0] } = spec;
  const turn = turnFor(up, nose);
  const placed = mapVertices(drawn, (point) => plus(times(turn(point), unit), offset));
  if (!(meshArea(drawn) > 0)) throw new InputError(`${name}: its triangles have no area`);
  const box = meshBox(placed);
  const lengthM = Math.max(...sizeOf(box));
  const posture = wrongPosture(drawn, spec);
  if (!(lengthM >= SHORTEST_M && lengthM <= LONGEST_M)) {
    throw new InputError(
      `${name} is ${rounded(lengthM)} m long, so it is drawn in another unit${posture ? `, and ${posture.fault}` : ''}: try ${unitAdvice(lengthM / unit)}${posture ? ` ${posture.flags}` : ''}`,
    );
  }
  if (box.some((side) => Math.abs(side) > 2 * LONGEST_M))
    throw new InputError(`${name} fills the box ${formatBox(box)}, far from the range: move it with --body-offset`);
  const turning = posture && `${name}, at ${formatSize(box)}, ${posture.fault}`;
  if (box[4] < -2 * TOUCHING * lengthM) {
    const depth = `reaches ${rounded(-box[4], 3)} m below the ground`;
    throw new InputError(
      posture?.flags.includes('up')
        ? `${turning}, and ${depth}: try ${posture.flags}`
        : `${name} ${depth}. A model has its wheels at z = 0 and its body clear above that, whatever the height of the wheels in the range: raise it with --body-offset, by ${rounded(-box[4], 3)} m and its ground clearance`,
    );
  }
  if (posture) warnings.push({ code: 'body-turned', message: `${turning}: if so, give ${posture.flags}` });
  return placed;
}

/** Leaves out the few triangles that reach the road, as those of tyres do. */
export function clearOfGround(name: string, mesh: SurfaceMesh, warnings: Warning[]): SurfaceMesh {
  const { vertices, triangles } = mesh;
  const lowestM = TOUCHING * Math.max(...sizeOf(meshBox(mesh)));
  const isClear = (first: number): boolean => [0, 1, 2].every((k) => vertices[3 * triangles[first + k] + 2] >= lowestM);
  const clear = withTriangles(
    mesh,
    triangles.filter((_, at) => isClear(at - (at % 3))),
  );
  if (clear.triangles.length === triangles.length) return mesh;
  if (meshArea(clear) < 0.9 * meshArea(mesh)) {
    throw new InputError(
      `${name} lies on the ground. A model has its wheels at z = 0 and its body clear above that: raise it by its ground clearance, as in --body-offset=0,0,0.2`,
    );
  }
  warnings.push({
    code: 'body-on-ground',
    message: `${name}: ${(triangles.length - clear.triangles.length) / 3} triangles touch the ground and are left out, as tyres insulate; leave out whole tyres with --body-skip, or raise a body without wheels with --body-offset`,
  });
  return clear;
}

export interface RangePlace {
  readonly vehicleBox: Box;
  readonly wheelsZ: number;
  /** Of the probes. */
  readonly radiusM: number;
  /** N for a 1:N model. Default 1. */
  readonly scale?: number;
}

/** The flag that would bring a body of this box into the vehicle box. */
function remedy(
  box: Box,
  { vehicleBox, scale = 1 }: RangePlace,
  { unit = 1, offset = [0, 0, 0] }: BodyModelSpec,
): string {
  const [size, room] = [sizeOf(box), sizeOf(vehicleBox)];
  const ratio = Math.max(...size) / Math.max(...room);
  if (ratio > 1.5 || ratio < 0.4)
    return `if it is drawn in another unit, try ${unitAdvice((scale * Math.max(...size)) / unit, scale * Math.max(...room))}`;
  const fits = (sizes: readonly number[]): boolean => sizes.every((each, axis) => each < 1.02 * room[axis]);
  if (!fits(size)) {
    const ranked = [...size].sort((a, b) => a - b);
    const turned = [...room].sort((a, b) => a - b).every((each, i) => ranked[i] < 1.02 * each);
    return turned
      ? 'it would fit if turned: check --body-up and --body-nose'
      : 'it is larger than the box: check --vehicle-box and --body-unit, and leave out what is not metal with --body-skip';
  }
  const moves = [0, 1, 2].map((axis) => {
    const [under, over] = [vehicleBox[2 * axis] - box[2 * axis], vehicleBox[2 * axis + 1] - box[2 * axis + 1]];
    if (under <= 0 && over >= 0) return 0;
    return axis < 2 ? (under + over) / 2 : under > 0 ? under : over;
  });
  return `check --wheels-z, or move it with --body-offset=${moves.map((move, axis) => millimetres(offset[axis] + scale * move))}`;
}

/** Refuses a body that does not fit within the probes, and doubts one that is outside the vehicle box or lost in it. */
export function placementWarnings(name: string, box: Box, spec: BodyModelSpec, range: RangePlace): Warning[] {
  const { vehicleBox, wheelsZ, radiusM } = range;
  const where = `${name}, with its wheels at z = ${rounded(wheelsZ)} m, fills the box ${formatBox(box)}`;
  const advice = remedy(box, range, spec);
  if (sphereRadius(box) >= radiusM)
    throw new InputError(`${where} and does not fit within the probes at ${rounded(radiusM)} m: ${advice}`);
  const overhang = Math.max(...box.map((side, i) => (i % 2 ? 1 : -1) * (side - vehicleBox[i])));
  if (overhang >= 0.005 * radiusM) {
    const message = `${where} and stands ${rounded(overhang, 2)} m out of the vehicle box: ${advice}`;
    return [{ code: 'body-outside-box', message }];
  }
  if (Math.max(...sizeOf(box)) > 0.4 * Math.max(...sizeOf(vehicleBox))) return [];
  return [{ code: 'body-too-small', message: `${where}, a small part of the vehicle box: ${advice}` }];
}
