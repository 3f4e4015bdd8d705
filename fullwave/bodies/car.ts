// A car is a block of cells, some of them left out, whose nodes are then moved to slope and taper it. Its skin is the
// faces between a filled cell and an empty one, less the windows.
import { InputError } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import type { CarShape, CarSpec } from '../specs.ts';
import { weld } from './meshing/weld.ts';
import type { SurfaceMesh } from './surface.ts';

const DEFAULT_CLEARANCE_M = 0.2;

/** Places along the car are in lengths from the tail. */
interface Style {
  /** The share of the body's height that lies under the windows. */
  readonly waist: number;
  /** Where the cabin starts and ends, at the waist and at the roof. */
  readonly cabin: readonly [number, number];
  readonly roof: readonly [number, number];
  /** Where each side window starts and ends. */
  readonly windows: readonly (readonly [number, number])[];
  readonly axles: readonly number[];
  /** Half the length of a wheel arch. */
  readonly arch: number;
  /** An open load bed. */
  readonly bed?: readonly [number, number];
}

const STYLES: Record<CarShape, Style> = {
  sedan: {
    waist: 0.55,
    cabin: [0.12, 0.76],
    roof: [0.2, 0.65],
    windows: [
      [0.16, 0.43],
      [0.46, 0.73],
    ],
    axles: [0.21, 0.81],
    arch: 0.05,
  },
  van: {
    waist: 0.55,
    cabin: [0, 0.88],
    roof: [0, 0.8],
    windows: [
      [0.32, 0.58],
      [0.62, 0.85],
    ],
    axles: [0.2, 0.8],
    arch: 0.05,
  },
  pickup: {
    waist: 0.58,
    cabin: [0.4, 0.76],
    roof: [0.41, 0.67],
    windows: [
      [0.43, 0.55],
      [0.58, 0.73],
    ],
    axles: [0.21, 0.83],
    arch: 0.055,
    bed: [0.03, 0.37],
  },
  bus: {
    waist: 0.45,
    cabin: [0, 1],
    roof: [0, 0.97],
    windows: [
      [0.04, 0.2],
      [0.23, 0.39],
      [0.42, 0.58],
      [0.61, 0.77],
      [0.8, 0.97],
    ],
    axles: [0.27, 0.73],
    arch: 0.04,
  },
};

/** Across the car, in half widths: the sides, the pillars and the bed's walls, and the wheel arches. */
const ACROSS = [-1, -0.86, -0.66, 0.66, 0.86, 1];
/** The layers of cells from the bottom up. */
const [ARCHES, BED, SILLS, WINDOWS, TOP] = [0, 2, 3, 4, 6];

const inside = (at: number, [from, to]: readonly [number, number]): boolean => at > from && at < to;

/** A hollow body of sheet metal with a floor, wheel arches and open windows, in few triangles. */
export function generateCar(spec: CarSpec): SurfaceMesh {
  const { length, width, height, clearance = DEFAULT_CLEARANCE_M, shape = 'sedan' } = spec;
  if (![length, width, height, clearance].every((size) => size > 0 && size < Infinity))
    throw new InputError("the car's dimensions must be more than 0");
  if (height <= clearance)
    throw new InputError(`the car's height, ${height} m, must be more than its clearance, ${clearance} m`);
  if (!Object.hasOwn(STYLES, shape))
    throw new InputError(`a car's shape is one of ${Object.keys(STYLES).join(', ')}, not "${shape}"`);
  const { waist, cabin, roof, windows, axles, arch, bed = [0, 0] } = STYLES[shape];
  const arches = axles.map((axle) => [axle - arch, axle + arch].map((at) => +at.toFixed(6)) as [number, number]);
  const along = [...new Set([0, 1, ...cabin, ...bed, ...windows.flat(), ...arches.flat()])].sort((a, b) => a - b);
  const up = [0, 0.5 * waist, 0.62 * waist, waist, waist + 0.1 * (1 - waist), 1 - 0.14 * (1 - waist), 1];
  const middle = (i: number): number => (along[i] + along[i + 1]) / 2;
  const filled = ([i, j, k]: Vector3): boolean => {
    if (i < 0 || i >= along.length - 1 || j < 0 || j >= ACROSS.length - 1 || k < 0 || k >= TOP) return false;
    if (k === ARCHES) return j === 2 || !arches.some((span) => inside(middle(i), span));
    if (k === BED) return j !== 2 || !inside(middle(i), bed);
    return k < BED || inside(middle(i), cabin);
  };
  const isWindow = ([i, j, k]: Vector3, axis: number): boolean =>
    k === WINDOWS && (axis === 0 ? j > 0 && j < 4 : windows.some((span) => inside(middle(i), span)));
  const node = ([i, j, k]: Vector3): Vector3 => {
    const rise = Math.max(0, (up[k] - waist) / (1 - waist));
    const onRoof = roof[0] + ((along[i] - cabin[0]) * (roof[1] - roof[0])) / (cabin[1] - cabin[0]);
    const x = along[i] + rise * (onRoof - along[i]);
    const bonnet = k === SILLS && cabin[1] < 1 ? Math.max(0, (along[i] - cabin[1]) / (1 - cabin[1])) : 0;
    const z = up[k] - 0.15 * waist * bonnet;
    return [length * (x - 0.5), (width / 2) * ACROSS[j] * (1 - 0.1 * rise), clearance + (height - clearance) * z];
  };

  const corners: number[] = [];
  const step = (cell: Vector3, axis: number, by = 1): Vector3 =>
    cell.map((index, i) => (i === axis % 3 ? index + by : index)) as unknown as Vector3;
  const cells = along.flatMap((_, i) => ACROSS.flatMap((_, j) => up.map((_, k): Vector3 => [i, j, k])));
  for (const cell of cells.filter(filled)) {
    for (const [axis, side] of [0, 1, 2].flatMap((axis) => [
      [axis, -1],
      [axis, 1],
    ])) {
      if (filled(step(cell, axis, side)) || isWindow(cell, axis)) continue;
      const first = side > 0 ? step(cell, axis) : cell;
      const ring = [first, step(first, axis + 1), step(step(first, axis + 1), axis + 2), step(first, axis + 2)];
      const [a, b, c, d] = (side > 0 ? ring : ring.reverse()).map(node);
      corners.push(...a, ...b, ...c, ...a, ...c, ...d);
    }
  }
  const triangles = Uint32Array.from({ length: corners.length / 3 }, (_, i) => i);
  return weld({ vertices: Float64Array.from(corners), triangles });
}
