import type { Complex } from '../../core/complex.ts';
import type { Warning } from '../../core/errors.ts';
import type { Box, Vector3 } from '../../core/fields/box.ts';
import { between, distance } from '../../core/fields/vectors.ts';

/** An LD card's type and its three values. */
export interface Load {
  readonly type: number;
  readonly values: readonly number[];
}

/** A straight piece of wire that carries one unknown current. */
export interface Segment {
  readonly from: Vector3;
  readonly to: Vector3;
  readonly radiusM: number;
  /** A source at its centre, in volts. */
  readonly voltage?: Complex;
  /** A source of current at its centre, in amperes. */
  readonly current?: Complex;
  readonly loads?: readonly Load[];
  /** The name by which networks know it. */
  readonly port?: number;
}

/** A TL or NT card between two ports. */
export interface Network {
  readonly card: string;
  readonly ports: readonly [number, number];
  readonly values: readonly number[];
}

/** A vehicle as wires, in metres, with its wheels at z = 0. */
export interface WireModel {
  /** For messages: its file, or what it was made from. */
  readonly name: string;
  readonly segments: readonly Segment[];
  readonly networks?: readonly Network[];
  /** Whether its deck asks for the extended thin-wire kernel. */
  readonly extendedKernel?: boolean;
  /** Doubts about how its deck was read. */
  readonly warnings?: readonly Warning[];
}

export const lengthOf = ({ from, to }: Segment): number => distance(from, to);
export const centreOf = ({ from, to }: Segment): Vector3 => between(from, to, 0.5);

/** LD types 2, 3 and 5 are given per metre or as a conductivity; the others sit at one point. */
export const isDistributed = ({ type }: Load): boolean => type === 2 || type === 3 || type === 5;

export const isFed = ({ voltage, current }: Segment): boolean => voltage !== undefined || current !== undefined;

/** Whether something is connected at its centre. */
export const hasTerminals = (segment: Segment): boolean =>
  isFed(segment) || segment.port !== undefined || !(segment.loads ?? []).every(isDistributed);

export function mapEnds<T extends Segment>(segment: T, map: (point: Vector3) => Vector3, radiusFactor = 1): T {
  return { ...segment, from: map(segment.from), to: map(segment.to), radiusM: segment.radiusM * radiusFactor };
}

/** Every length times `factor`, then moved by `offset`. */
export function placeModel(model: WireModel, factor: number, [dx, dy, dz]: Vector3 = [0, 0, 0]): WireModel {
  const place = ([x, y, z]: Vector3): Vector3 => [factor * x + dx, factor * y + dy, factor * z + dz];
  return { ...model, segments: model.segments.map((segment) => mapEnds(segment, place, factor)) };
}

/**
 * The 1:`scale` model, with the same currents at `scale` times the frequency: lengths, inductances and capacitances
 * shrink, and resistances per metre and conductivities grow.
 */
export function scaleModel(model: WireModel, scale: number): WireModel {
  const lumped = [1, 1 / scale, 1 / scale];
  const perMetre = [scale, 1, 1];
  const factors = [lumped, lumped, perMetre, perMetre, [1, 1, 1], [scale, 1, 1]];
  const load = ({ type, values }: Load): Load => ({ type, values: values.map((value, i) => value * factors[type][i]) });
  return {
    ...model,
    segments: placeModel(model, 1 / scale).segments.map((segment) => ({ ...segment, loads: segment.loads?.map(load) })),
    networks: model.networks?.map((network) => ({
      ...network,
      values: network.values.map((value, i) => (network.card === 'TL' && i === 1 ? value / scale : value)),
    })),
  };
}

/** `count` equal pieces. What is connected at the centre stays with the middle one. */
export function divide(segment: Segment, count: number): Segment[] {
  const { from, to, radiusM } = segment;
  // NEC multiplies a capacitance per metre by the segment's length, although the pieces lie in series.
  const loads = segment.loads?.map(({ type, values: [r, l, c] }) => ({
    type,
    values: [r, l, type === 2 || type === 3 ? c * count ** 2 : c],
  }));
  const plain = { radiusM, loads: loads?.filter(isDistributed) };
  return Array.from({ length: count }, (_, i) => ({
    ...(i === count >> 1 ? { ...segment, loads } : plain),
    from: between(from, to, i / count),
    to: between(from, to, (i + 1) / count),
  }));
}

export function boxAround(points: Iterable<Vector3>): Box {
  const [low, high] = [Array(3).fill(Infinity), Array(3).fill(-Infinity)];
  for (const point of points) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], point[axis]);
      high[axis] = Math.max(high[axis], point[axis]);
    }
  }
  return [low[0], high[0], low[1], high[1], low[2], high[2]];
}

/** The box round the wires, with the wheels at `wheelsZ`. */
export function modelBox(model: WireModel, wheelsZ = 0): Box {
  return boxAround(placeModel(model, 1, [0, 0, wheelsZ]).segments.flatMap(({ from, to }) => [from, to]));
}
