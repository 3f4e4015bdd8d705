// What the shape of a vehicle tells of its unit and axes. A vehicle is longest from nose to tail, alike left and right,
// heavier below than above, and lower at the nose than at the tail.
import { dot, norm } from '../../core/fields/vectors.ts';
import type { Axis, BodyModelSpec } from '../specs.ts';
import { axisVector } from './axes.ts';
import { areaVector, centroidOf, cornersOf, meshBox, sizeOf, triangleCount } from './mesh.ts';
import type { SurfaceMesh } from './surface.ts';

const UNITS = { m: 1, cm: 0.01, mm: 0.001, in: 0.0254, ft: 0.3048 } as const;
const SLICES = 20;

/** The flags under which a drawing this long, in its own unit, would be about `lengthM` long. */
export function unitAdvice(drawnLength: number, lengthM = 4.6): string {
  const miss = (unit: number): number => Math.abs(Math.log((drawnLength * unit) / lengthM));
  const [[name, unit]] = Object.entries(UNITS).sort((a, b) => miss(a[1]) - miss(b[1]));
  return miss(unit) < Math.log(3) ? `--body-unit ${name}` : '--body-unit';
}

/** Along each axis, how far the middle of the area is from that of the box, as a share of the size. */
function imbalance(mesh: SurfaceMesh): number[] {
  const box = meshBox(mesh);
  const sums = [0, 0, 0];
  let total = 0;
  for (let i = 0; i < triangleCount(mesh); i++) {
    const corners = cornersOf(mesh, i);
    const [area, centre] = [norm(areaVector(...corners)), centroidOf(corners)];
    for (let axis = 0; axis < 3; axis++) sums[axis] += area * centre[axis];
    total += area;
  }
  return sizeOf(box).map((size, axis) => (size > 0 ? (sums[axis] / total - box[2 * axis]) / size - 0.5 : 0));
}

/** The height of the top in each slice from tail to nose, as a share of the whole. */
function skyline(mesh: SurfaceMesh, up: Axis, nose: Axis): number[] {
  const box = meshBox(mesh);
  const share = (axis: Axis): ((point: readonly [number, number, number]) => number) => {
    const [direction, size] = [axisVector(axis), sizeOf(box)];
    const start = Math.min(dot([box[0], box[2], box[4]], direction), dot([box[1], box[3], box[5]], direction));
    const span = Math.abs(dot(size, direction)) || 1;
    return (point) => (dot(point, direction) - start) / span;
  };
  const [along, height] = [share(nose), share(up)];
  const tops: number[] = Array(SLICES).fill(0);
  for (let i = 0; i < triangleCount(mesh); i++) {
    const corners = cornersOf(mesh, i);
    for (let side = 0; side < 3; side++) {
      const [a, b] = [corners[side], corners[(side + 1) % 3]];
      const [from, to] = [along(a) * SLICES - 0.5, along(b) * SLICES - 0.5];
      for (let slice = Math.max(0, Math.ceil(Math.min(from, to))); slice < Math.max(from, to); slice++)
        tops[slice] = Math.max(tops[slice], height(a) + ((height(b) - height(a)) * (slice - from)) / (to - from));
    }
  }
  return tops;
}

/** A low stretch at the tail is a bonnet if it is short, and a load bed if it is long. */
function looksBackwards(tops: readonly number[]): boolean {
  const mean = (part: readonly number[]): number => part.reduce((sum, top) => sum + top) / part.length;
  const lowStretch = tops.findIndex((top) => top > 0.85);
  return mean(tops.slice(-3)) > mean(tops.slice(0, 3)) + 0.1 && lowStretch < 0.5 * SLICES;
}

const indexOf = (axis: Axis): number => 'xyz'.indexOf(axis.slice(-1));
const named = (index: number, sign: number): Axis => `${sign < 0 ? '-' : ''}${'xyz'[index]}` as Axis;

export interface Posture {
  /** What seems wrong, to follow the body's name. */
  readonly fault: string;
  readonly flags: string;
}

/** Undefined if the drawing stands as `up` and `nose` say, or if its shape does not tell. */
export function wrongPosture(drawn: SurfaceMesh, { up = 'z', nose = 'x' }: BodyModelSpec): Posture | undefined {
  const box = meshBox(drawn);
  const [size, lean] = [sizeOf(box), imbalance(drawn)];
  const longest = size.indexOf(Math.max(...size));
  const length = size[longest] > 1.4 * size[indexOf(nose)] ? longest : indexOf(nose);
  const given = length === indexOf(up) ? indexOf(nose) : indexOf(up);
  const other = 3 - length - given;
  /** The sign of the side of the origin that the drawing is on, if it is on one only. */
  const side = (axis: number): number =>
    Number(box[2 * axis] > -0.02 * size[axis]) - Number(box[2 * axis + 1] < 0.02 * size[axis]);
  const lopsided = Math.abs(lean[other]) > 0.03 + 2 * Math.abs(lean[given]);
  const balanced = Math.abs(lean[given]) < 0.03;
  const height = lopsided || (balanced && size[other] > 0 && side(other) && !side(given)) ? other : given;
  const upright = height === indexOf(up);
  const topHeavy = upright && lean[height] * (up.startsWith('-') ? -1 : 1) > 0.05 && side(height) * lean[height] <= 0;
  const sign = Math.abs(lean[height]) > 0.05 ? -lean[height] : side(height) || -lean[height];
  const likelyUp = upright && !topHeavy ? up : named(height, sign);
  const ahead = length === indexOf(nose) ? nose : named(length, 1);
  const backwards = looksBackwards(skyline(drawn, likelyUp, ahead));
  const likelyNose = backwards ? named(length, ahead.startsWith('-') ? 1 : -1) : ahead;
  if (likelyUp === up && likelyNose === nose) return undefined;
  const faults: [boolean, string][] = [
    [length === indexOf(up), 'seems to stand on end'],
    [!upright, 'seems to lie on its side'],
    [topHeavy, 'seems to be upside down'],
    [length !== indexOf(nose), 'seems to stand across the range'],
  ];
  return {
    fault: faults.find(([holds]) => holds)?.[1] ?? 'seems to face backwards, as it is lower at the tail',
    flags: [likelyUp !== up && `--body-up=${likelyUp}`, likelyNose !== nose && `--body-nose=${likelyNose}`]
      .filter(Boolean)
      .join(' '),
  };
}
