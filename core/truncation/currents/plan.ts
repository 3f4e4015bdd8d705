import { InputError } from '../../errors.ts';
import { withArena } from '../../kernels/linalg.ts';
import type { Matrix } from '../../kernels/matrix.ts';
import { PlanCache } from '../../plan-cache.ts';
import { formatFrequency, rounded } from '../../units.ts';
import type { RadialFactors } from '../../waves/radial.ts';
import { reflectedFields } from '../floor/reflected-field.ts';
import { type Basis, BOTH_CLASSES, type MirrorClass, storeRows } from '../helicity.ts';
import { orderFor } from '../orders.ts';
import type { Outline } from '../outline.ts';
import { probeResponse } from '../probe-response.ts';
import { type Range, wavenumberOf } from '../scan.ts';
import { type Block, buildBlock, strongestWave } from './block.ts';
import { buildHull, type Hull, type HullKind } from './hull.ts';
import { sourceTable } from './source-waves.ts';

/** All of a fit that depends on the geometry alone. */
export interface Plan {
  readonly hull: HullKind;
  readonly order: number;
  readonly response: RadialFactors;
  readonly bases: ReadonlyMap<number, Basis<Matrix>>;
  readonly blocks: readonly Block[];
  /** The lowest ridge that its order and its rounding allow, in dB from the largest strength. */
  readonly depthDb: number;
}

interface Depth {
  /** The lowest ridge, from the largest strength. */
  readonly ridgeDb: number;
  /** The weakest order n that is kept, for a source on the hull's furthest rim. A vehicle's field falls off sooner. */
  readonly orderDb: number;
}

/** A plan's time grows steeply with its depth, so it goes no deeper than its data can use. */
function depthOf(hull: HullKind, outline: Outline, range: Range): Depth {
  if (hull === 'box') return { ridgeDb: -94, orderDb: -74 };
  if (range.floor) return { ridgeDb: -120, orderDb: -110 };
  // Normal equations hold little more than this.
  if (range.noiseless && wavenumberOf(range) * outline.reach < 100) return { ridgeDb: -140, orderDb: -140 };
  return { ridgeDb: -130, orderDb: -115 };
}

/** Past these a plan takes many minutes and gigabytes. */
export const LARGEST_ORDER: Record<HullKind, number> = { cylinder: 560, box: 100 };

export function planOrder(hull: HullKind, outline: Outline, range: Range): number {
  const k = wavenumberOf(range);
  // A hull far past any limit is not worth building just to be refused.
  const reach = k * outline.reach > 2000 ? outline.reach : buildHull('cylinder', outline, range).reach;
  return orderFor(k, reach, range.radiusM, depthOf(hull, outline, range).orderDb);
}

/** The orders m and the classes of each block. A floor's reflections need m falling. */
function blockShapes(kind: HullKind, ms: readonly number[]): { ms: number[]; classes: readonly MirrorClass[] }[] {
  const apart = (some: number[]) => BOTH_CLASSES.map((one) => ({ ms: some, classes: [one] }));
  if (kind === 'box') return [0, 1].flatMap((parity) => apart(ms.filter((m) => m % 2 === parity)));
  // At m = 0 the two classes are the two polarisations, and have different sources.
  return ms.toReversed().flatMap((m) => (m === 0 ? apart([m]) : [{ ms: [m], classes: BOTH_CLASSES }]));
}

/** One hull in one range, with the parts of its plans that have been asked for so far. */
interface Geometry extends Omit<Plan, 'bases' | 'blocks'> {
  readonly surface: Hull;
  readonly bases: Map<number, Basis<Matrix>>;
  /** Undefined where the hull radiates next to nothing. */
  readonly blocks: Map<string, Block | undefined>;
  readonly plans: Map<string, Plan>;
}

const geometries = new PlanCache<Geometry>(400e6);

function newGeometry(hull: HullKind, outline: Outline, range: Range): Geometry {
  const order = planOrder(hull, outline, range);
  if (order > LARGEST_ORDER[hull]) {
    const instead = hull === 'box' ? 'take the cylinder' : 'check the frequency and the vehicle box, or take zp';
    throw new InputError(
      `a vehicle that reaches ${rounded(outline.reach, 3)} m needs order ${order} at ${formatFrequency(range.frequencyHz)}, and equivalent currents on a ${hull} go up to ${LARGEST_ORDER[hull]}: ${instead}`,
    );
  }
  return {
    hull,
    order,
    response: probeResponse(range, order),
    depthDb: depthOf(hull, outline, range).ridgeDb,
    surface: buildHull(hull, outline, range),
    bases: new Map(),
    blocks: new Map(),
    plans: new Map(),
  };
}

function buildPlan(geometry: Geometry, range: Range, ms: readonly number[]): Plan {
  const { hull, order, response, depthDb, surface, bases } = geometry;
  const shapes = blockShapes(hull, ms).map((shape) => ({ ...shape, key: JSON.stringify(shape) }));
  const missing = shapes.filter(({ key }) => !geometry.blocks.has(key));
  if (missing.length > 0) {
    withArena((arena) => {
      const table = sourceTable(arena, surface, wavenumberOf(range), order, response);
      const negligible = strongestWave(table) * 10 ** ((depthDb - 8) / 10);
      const reflected = range.floor && reflectedFields(table, range, range.floor, order);
      const site = { arena, table, angles: storeRows(arena, range.thetaDeg), bases, negligible, reflected };
      for (const shape of missing) geometry.blocks.set(shape.key, buildBlock(site, shape.ms, shape.classes));
    });
  }
  const blocks = shapes.flatMap(({ key }) => geometry.blocks.get(key) ?? []);
  return { hull, order, response, bases, blocks, depthDb };
}

function bytesOf({ bases, blocks }: Geometry): number {
  let bytes = [...bases.values()].reduce((sum, [half]) => sum + 2 * half.re.byteLength, 0);
  for (const block of blocks.values())
    bytes += 16 * (block ? block.waves.re.length + (block.fields?.re.length ?? 0) : 0);
  return bytes;
}

/**
 * The plan for some orders m, ascending. It depends on the geometry alone, and is kept for the next antenna. Plans of
 * one geometry share their blocks, so a fit of a few orders is a part of the work of the whole.
 */
export function planFor(hull: HullKind, outline: Outline, range: Range, wanted: readonly number[]): Plan {
  const key = JSON.stringify([hull, outline, range]);
  const geometry = geometries.get(key, () => newGeometry(hull, outline, range), bytesOf);
  const ms = wanted.filter((m) => m <= geometry.order);
  const plan = geometry.plans.get(ms.join()) ?? buildPlan(geometry, range, ms);
  geometry.plans.set(ms.join(), plan);
  geometries.get(key, () => geometry, bytesOf);
  return plan;
}
