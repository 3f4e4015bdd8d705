import { complex } from '../../core/complex.ts';
import { InputError } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { between, cross, distance, dot, norm, plus, times, unit } from '../../core/fields/vectors.ts';
import { rounded } from '../../core/units.ts';
import type { AntennaSpec } from '../specs.ts';
import { areaVector, cornersOf, meshBox, vertexOf } from './mesh.ts';
import { apexOf, EditableMesh, type Face } from './meshing/editable.ts';
import { type NearestFinder, nearestFinder, nearestOnSegment } from './meshing/nearest.ts';
import { remesh } from './meshing/remesh.ts';
import type { LumpedPort, SurfaceMesh, SurfaceModel } from './surface.ts';

/** An antenna farther than this from the body has been given in other coordinates. */
const REACH_M = 0.35;
const LOAD_OHMS = 50;

interface Strip {
  /** The two ends of its foot. */
  readonly foot: readonly Vector3[];
  /** From the foot to each later pair of vertices. */
  readonly rungs: readonly Vector3[];
}

const written = (point: Vector3): string =>
  `[${point.map((part) => rounded(Math.round(part * 1e3) / 1e3)).join(', ')}]`;

/** Of the two sides of the sheet, the one from which less of the body is in the way. */
function outward(body: SurfaceMesh, shape: NearestFinder, point: Vector3, triangle: number): Vector3 {
  const normal = unit(areaVector(...cornersOf(body, triangle)));
  const [x0, x1, y0, y1, z0, z1] = meshBox(body);
  const far = Math.hypot(x1 - x0, y1 - y0, z1 - z0);
  const room = (side: number): number => shape(plus(point, times(normal, side * far))).distanceM;
  const lead = room(1) - room(-1);
  return (Math.abs(lead) > 1e-6 ? lead : normal[2]) >= 0 ? normal : times(normal, -1);
}

function layOut(body: SurfaceMesh, shape: NearestFinder, spec: AntennaSpec, wavelengthM: number, edgeM: number): Strip {
  const { position, length = wavelengthM / 4, standoff = 0 } = spec;
  const { width = Math.min(0.02 * wavelengthM, length / 5, edgeM / 2) } = spec;
  if (!(length > standoff && standoff >= 0 && width > 0))
    throw new InputError("an antenna's length and width must be more than 0, and its standoff less than its length");
  if (spec.direction && !(norm(spec.direction) > 0)) throw new InputError("the antenna's direction must not be zero");
  const { point: centre, distanceM } = shape(position);
  if (distanceM > Math.max(REACH_M, edgeM)) {
    throw new InputError(
      `the antenna is ${rounded(distanceM, 2)} m from the body, whose nearest point is ${written(centre)}; its position counts from the road, at z = 0`,
    );
  }
  // On a crease, the face is the one that the antenna points out of.
  const { triangle } = shape(plus(centre, times(unit(spec.direction ?? [0, 0, 1]), 1e-4)));
  const out = outward(body, shape, centre, triangle);
  const direction = unit(spec.direction ?? out);
  if (dot(direction, out) < (standoff ? -0.01 : 0.25)) {
    throw new InputError(
      `the antenna at ${written(centre)} points along the body or into it; straight out is ${written(out)}, and one that runs along it needs a standoff`,
    );
  }
  // The strip's width lies across its bend, or else as flat on the body as it can.
  const off = (across: Vector3): number =>
    Math.max(...[-0.5, 0.5].map((side) => shape(plus(centre, times(across, side * width))).distanceM));
  const [across] = [direction, [1, 0, 0] as const, [0, 0, 1] as const, [0, 1, 0] as const]
    .map((axis) => cross(out, axis))
    .filter((each) => norm(each) > 0.2)
    .map(unit)
    .sort((a, b) => Math.round((off(a) - off(b)) / (0.1 * width)));
  const stepM = Math.min(edgeM, wavelengthM / 20, 3 * width);
  const leg = (from: Vector3, towards: Vector3, lengthM: number): Vector3[] => {
    const count = Math.ceil(lengthM / stepM - 1e-9);
    return Array.from({ length: count }, (_, i) => plus(from, times(towards, (lengthM * (i + 1)) / count)));
  };
  const rungs = [...leg([0, 0, 0], out, standoff), ...leg(times(out, standoff), direction, length - standoff)];
  const meets = (rung: Vector3): boolean =>
    shape(plus(centre, rung)).distanceM < Math.min(stepM / 4, 0.2 * norm(rung), 0.5 * (standoff || Infinity));
  if (rungs.some((rung, i) => meets(rung) || (i > 0 && meets(between(rungs[i - 1], rung, 0.5)))))
    throw new InputError(`the antenna at ${written(centre)} runs into the body: move it, or shorten it`);
  return { foot: [-0.5, 0.5].map((side) => shape(plus(centre, times(across, side * width))).point), rungs };
}

/** A vertex at the point, or the one that is within `snapM` of it. */
function pin(mesh: EditableMesh, point: Vector3, snapM: number): number {
  const faces = mesh.faces();
  const face = faces[nearestFinder(mesh.toMesh(faces))(point).triangle];
  const { points } = mesh;
  const sides = face.map((from, i) => [from, face[(i + 1) % 3]]);
  const onSide = ([a, b]: number[]): Vector3 => nearestOnSegment(point, points[a], points[b]);
  const side = sides.find((each) => distance(onSide(each), point) < snapM);
  const vertex =
    face.find((corner) => distance(points[corner], point) < 2 * snapM) ??
    (side ? mesh.splitEdge(side[0], side[1], onSide(side)) : mesh.splitFace(face, point));
  mesh.pinned.add(vertex);
  return vertex;
}

/** Makes an edge of a and b, by merging into a whatever lies between them. */
function join(mesh: EditableMesh, a: number, b: number): boolean {
  while (mesh.facesOn(a, b).length === 0) {
    const detour = (vertex: number): number => mesh.length(a, vertex) + mesh.length(vertex, b);
    const crossed = mesh.fans[a]
      .map((face) => face.filter((vertex) => vertex !== a))
      .find(([c, d]) => mesh.facesOn(c, d).some((face) => apexOf(face, c, d) === b));
    if (crossed) {
      mesh.merge(mesh.splitEdge(crossed[0], crossed[1], mesh.points[a]), a);
      continue;
    }
    const [next] = mesh.neighbours(a).sort((p, q) => detour(p) - detour(q));
    if (next === undefined || mesh.pinned.has(next) || detour(next) > 4 * mesh.length(a, b)) return false;
    mesh.merge(next, a);
  }
  return a !== b;
}

/** The body with a strip for each antenna. The first is fed with 1 V, and the others end in loads. */
export function mountAntennas(
  body: SurfaceMesh,
  antennas: readonly AntennaSpec[],
  wavelengthM: number,
  edgeM: number,
): Omit<SurfaceModel, 'name'> {
  const shape = nearestFinder(body);
  const strips = antennas.map((antenna) => layOut(body, shape, antenna, wavelengthM, edgeM));
  const mesh = new EditableMesh(body);
  const feet = strips.map(({ foot }) => {
    const taken = mesh.pinned.size;
    const [a, b] = foot.map((end) => pin(mesh, end, 0.05 * distance(foot[0], foot[1])));
    if (mesh.pinned.size < taken + 2 || !join(mesh, a, b))
      throw new InputError(
        `the antenna at ${written(foot[0])} finds no room for its foot: move it, or make it narrower`,
      );
    return [a, b];
  });
  remesh(mesh, shape, edgeM);
  const firstFaces = strips.map(({ rungs }, i) => {
    const ends = feet[i].map((vertex) => mesh.points[vertex]);
    const ladder = [feet[i], ...rungs.map((rung) => ends.map((end) => mesh.addVertex(plus(end, rung))))];
    const faces = ladder.slice(1).flatMap(([c, d], step): Face[] => {
      const [a, b] = ladder[step];
      return [
        [a, b, d],
        [a, d, c],
      ];
    });
    for (const face of faces) mesh.add(face);
    return faces[0];
  });
  const faces = mesh.faces();
  const mounted = mesh.toMesh(faces);
  const ports = firstFaces.map((face, i): LumpedPort => {
    const triangle = faces.indexOf(face);
    return {
      edge: [mounted.triangles[3 * triangle], mounted.triangles[3 * triangle + 1]],
      triangle,
      ...(i === 0 && { voltage: complex(1) }),
      impedance: complex(antennas[i].impedance ?? (i === 0 ? 0 : LOAD_OHMS)),
    };
  });
  return { mesh: mounted, ports };
}

/** The middle of each fed port. */
export function feedPoints({ mesh, ports }: SurfaceModel): Vector3[] {
  const at = (vertex: number): Vector3 => vertexOf(mesh, vertex);
  return ports.filter(({ voltage }) => voltage).map(({ edge }) => between(at(edge[0]), at(edge[1]), 0.5));
}
