import { complex } from '../../core/complex.ts';
import { InputError } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { distance, dot, minus, norm, plus, times, unit } from '../../core/fields/vectors.ts';
import { rounded } from '../../core/units.ts';
import type { AntennaSpec, CarSpec } from '../specs.ts';
import { defaultCellSize, gridRadius, segmentsFor } from './cell-size.ts';
import { checkMemory } from './memory.ts';
import { divide, lengthOf, type Segment, type WireModel } from './model.ts';

const DEFAULT_CLEARANCE_M = 0.2;
/** The share of the body's height that lies under the windows. */
const WAIST = 0.55;
/** Where the roof starts and ends, in lengths from the tail. */
const ROOF = { sedan: [0.2, 0.65], van: [0, 0.8] } as const;

export interface Car extends WireModel {
  /** Each node of the grid, with the direction out of the body. */
  readonly nodes: readonly { readonly point: Vector3; readonly outward: Vector3 }[];
}

function steps(from: number, to: number, cellM: number, least = 1): number[] {
  const count = Math.max(least, Math.ceil((to - from) / cellM - 1e-6));
  return Array.from({ length: count + 1 }, (_, i) => from + ((to - from) * i) / count);
}

/** A closed lower body, and a roof on six pillars with open windows between them. */
export function generateCar(spec: CarSpec, wavelengthM: number, cellSize?: number): Car {
  const { length, width, height, clearance = DEFAULT_CLEARANCE_M, shape = 'sedan' } = spec;
  if (![length, width, height, clearance, cellSize ?? 1].every((size) => size > 0 && size < Infinity)) {
    throw new InputError("the car's dimensions must be more than 0");
  }
  if (height <= clearance)
    throw new InputError(`the car's height, ${height} m, must be more than its clearance, ${clearance} m`);
  const waist = clearance + WAIST * (height - clearance);
  const [tail, front] = ROOF[shape === 'sedan' ? shape : 'van'];
  const area = length * width * (2 + front - tail) + 2 * (length + width) * (waist - clearance);
  const cellM = cellSize ?? defaultCellSize(wavelengthM, area, width);
  const name = 'the generated car';
  checkMemory(name, segmentsFor(area, cellM));
  const xs = steps(-length / 2, length / 2, cellM, 4);
  const ys = steps(-width / 2, width / 2, cellM, 2);
  const zs = steps(clearance, waist, cellM);
  const [nx, ny, nz] = [xs.length - 1, ys.length - 1, zs.length - 1];
  const [back, fore] = [Math.round(tail * nx), Math.round(front * nx)];
  const radiusM = gridRadius([xs, ys, zs].map((axis) => axis[1] - axis[0]));
  const segments: Segment[] = [];
  const nodes: Car['nodes'][number][] = [];
  const join = (from: Vector3, to: Vector3, count = 1) => segments.push(...divide({ from, to, radiusM }, count));
  const side = (index: number, last: number): number => Number(index === last) - Number(index === 0);

  for (const [i, x] of xs.entries()) {
    for (const [j, y] of ys.entries()) {
      for (const [k, z] of zs.entries()) {
        const [sx, sy, sz] = [side(i, nx), side(j, ny), side(k, nz)];
        if (!sx && !sy && !sz) continue;
        const pillar = sy !== 0 && sz > 0 && [back, (back + fore) >> 1, fore].includes(i);
        nodes.push({
          point: [x, y, z],
          outward: sz > 0 && !pillar ? [0, 0, 1] : sx || sy ? unit([sx, sy, 0]) : [0, 0, -1],
        });
        if (i < nx && (sy || sz)) join([x, y, z], [xs[i + 1], y, z]);
        if (j < ny && (sx || sz)) join([x, y, z], [x, ys[j + 1], z]);
        if (k < nz && (sx || sy)) join([x, y, z], [x, y, zs[k + 1]]);
        if (pillar) join([x, y, z], [x, y, height], steps(waist, height, cellM).length - 1);
      }
      if (i < back || i > fore) continue;
      nodes.push({ point: [x, y, height], outward: [0, 0, 1] });
      if (i < fore) join([x, y, height], [xs[i + 1], y, height]);
      if (j < ny) join([x, y, height], [x, ys[j + 1], height]);
    }
  }
  return { name, segments, nodes };
}

/** The car with a monopole on the node nearest to the antenna's position. */
export function mountAntenna(car: Car, antenna: AntennaSpec, wavelengthM: number): WireModel {
  const gap = ({ point }: Car['nodes'][number]): number => distance(point, antenna.position);
  const node = car.nodes.reduce((best, next) => (gap(next) < gap(best) - 1e-9 ? next : best));
  const cellM = Math.max(...car.segments.map(lengthOf));
  const foot = node.point;
  const where = `[${foot.map((part) => rounded(Math.round(part * 1e3) / 1e3)).join(', ')}]`;
  if (gap(node) > cellM) {
    throw new InputError(
      `the antenna is ${rounded(gap(node), 2)} m from the car, whose nearest point is ${where}; its position counts from the road, at z = 0`,
    );
  }
  if (antenna.direction && !(norm(antenna.direction) > 0))
    throw new InputError("the antenna's direction must not be zero");
  const direction = unit(antenna.direction ?? node.outward);
  if (dot(direction, node.outward) < 0.25) {
    throw new InputError(
      `the antenna at ${where} points along the body or into it; straight out is [${node.outward.map((part) => rounded(part, 2)).join(', ')}]`,
    );
  }
  const lengthM = antenna.length ?? wavelengthM / 4;
  const count = Math.max(1, Math.round(lengthM / Math.min(cellM, wavelengthM / 12)));
  checkMemory(car.name, car.segments.length + count);
  const tip = plus(foot, times(direction, lengthM));
  const radiusM = Math.min(car.segments[0].radiusM / 2, lengthM / count / 8);
  const [feed, ...rest] = divide({ from: foot, to: tip, radiusM }, count);
  const pierces = car.nodes.some(({ point }) => {
    const along = dot(minus(point, foot), direction);
    return (
      along > radiusM && along < lengthM + radiusM && distance(point, plus(foot, times(direction, along))) < cellM / 4
    );
  });
  if (pierces) throw new InputError(`the antenna at ${where} runs into the body: move it, or shorten it`);
  return { name: car.name, segments: [{ ...feed, voltage: complex(1) }, ...rest, ...car.segments] };
}
