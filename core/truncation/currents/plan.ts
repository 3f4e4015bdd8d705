import { DEG } from '../../constants.ts';
import { InputError } from '../../errors.ts';
import type { Matrix } from '../../kernels/matrix.ts';
import { arraysIn, PlanCache } from '../../plan-cache.ts';
import { formatFrequency, rounded } from '../../units.ts';
import { anglesOf } from '../../waves/angular.ts';
import type { RadialFactors } from '../../waves/radial.ts';
import { BOTH_CLASSES } from '../helicity.ts';
import { orderFor } from '../orders.ts';
import type { Outline } from '../outline.ts';
import { probeResponse } from '../probe-response.ts';
import { type Range, wavenumberOf } from '../scan.ts';
import type { Block, Geometry } from './block.ts';
import { supplyBlocks } from './block-supply.ts';
import { buildHull, type HullKind, type HullOutline } from './hull.ts';
import type { Reading, Shape } from './modes.ts';
import { readingOf } from './source-waves.ts';

/** All of a fit that depends on the geometry alone. */
export interface Plan extends Reading {
  readonly hull: HullKind;
  readonly fadeDb?: number;
  readonly response: RadialFactors;
  /** The θ of the probes, as `anglesOf` gives them. */
  readonly angles: Matrix;
  readonly blocks: readonly Block[];
  /** The lowest ridge that its order and its rounding allow, in dB from the largest strength. */
  readonly depthDb: number;
}

interface Depth {
  /** The lowest ridge, from the largest strength. */
  readonly ridgeDb: number;
  /** The weakest order n that is kept, for a source on the hull's furthest rim. A vehicle's field falls off sooner. */
  readonly orderDb: number;
  /** The weakest currents that are kept, by their waves' power from that of the strongest. */
  readonly currentsDb: number;
}

/** A plan's time grows steeply with its depth, so it goes no deeper than its data can use. */
function depthOf(hull: HullKind, outline: Outline, range: Range): Depth {
  if (hull === 'box') return { ridgeDb: -94, orderDb: -66, currentsDb: -82 };
  if (range.floor) return { ridgeDb: -120, orderDb: -110, currentsDb: -128 };
  const size = wavenumberOf(range) * outline.reach;
  // Normal equations hold little more than this.
  if (range.noiseless && size < 100) return { ridgeDb: -140, orderDb: -140, currentsDb: -148 };
  // A small plan is quick at any depth.
  if (range.noisy && size > 40) return { ridgeDb: -104, orderDb: -70, currentsDb: -88 };
  return { ridgeDb: -130, orderDb: -115, currentsDb: -138 };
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
function blockShapes(kind: HullKind, ms: readonly number[]): Shape[] {
  const apart = (some: number[]) => BOTH_CLASSES.map((one) => ({ ms: some, classes: [one] }));
  if (kind === 'box') return [0, 1].flatMap((parity) => apart(ms.filter((m) => m % 2 === parity)));
  // At m = 0 the two classes are the two polarisations, and have different sources.
  return ms.toReversed().flatMap((m) => (m === 0 ? apart([m]) : [{ ms: [m], classes: BOTH_CLASSES }]));
}

/** One hull in one range, with the parts of its plans that have been asked for so far. */
interface Planning {
  readonly geometry: Geometry;
  readonly common: Omit<Plan, 'blocks'>;
  /** Undefined where the hull radiates next to nothing. */
  readonly blocks: Map<string, Block | undefined>;
  readonly plans: Map<string, Plan>;
  bytes: number;
}

const plannings = new PlanCache<Planning>(200e6, 100e6);

/** The quality of the data matters only through the depth. */
const bare = (range: Range): Range => ({ ...range, noiseless: false, noisy: false });

function startPlanning(hull: HullKind, outline: HullOutline, range: Range): Planning {
  const order = planOrder(hull, outline, range);
  if (order > LARGEST_ORDER[hull]) {
    const instead = hull === 'box' ? 'take the cylinder' : 'check the frequency and the vehicle box, or take zp';
    throw new InputError(
      `a vehicle that reaches ${rounded(outline.reach, 3)} m needs order ${order} at ${formatFrequency(range.frequencyHz)}, and equivalent currents on a ${hull} go up to ${LARGEST_ORDER[hull]}: ${instead}`,
    );
  }
  const response = probeResponse(range, order);
  const { ridgeDb: depthDb, currentsDb } = depthOf(hull, outline, range);
  const angles = anglesOf(range.thetaDeg.map((theta) => theta * DEG));
  const surface = buildHull(hull, outline, range);
  return {
    geometry: { surface, range: bare(range), order, depthDb, currentsDb },
    common: { ...readingOf(response, order), hull, fadeDb: outline.fadeDb, response, angles, depthDb },
    blocks: new Map(),
    plans: new Map(),
    bytes: 0,
  };
}

function buildPlan(planning: Planning, ms: readonly number[]): Plan {
  const { geometry, common, blocks } = planning;
  const keyOf = ({ ms, classes }: Shape): string => `${ms} ${classes}`;
  const shapes = blockShapes(common.hull, ms);
  const missing = shapes.filter((shape) => !blocks.has(keyOf(shape)));
  for (const [i, block] of supplyBlocks(geometry, missing).entries()) {
    blocks.set(keyOf(missing[i]), block);
    for (const array of arraysIn(block)) planning.bytes += array.byteLength;
  }
  return { ...common, blocks: shapes.flatMap((shape) => blocks.get(keyOf(shape)) ?? []) };
}

/**
 * The plan for some orders m, ascending. It depends on the geometry alone, and is kept for the next antenna. Plans of
 * one geometry share their blocks, so a fit of a few orders is a part of the work of the whole.
 */
export function planFor(hull: HullKind, outline: HullOutline, range: Range, wanted: readonly number[]): Plan {
  const key = JSON.stringify([hull, outline, bare(range), depthOf(hull, outline, range)]);
  const bytesOf = ({ bytes }: Planning): number => bytes;
  const planning = plannings.get(key, () => startPlanning(hull, outline, range), bytesOf);
  const ms = wanted.filter((m) => m <= planning.common.order);
  const plan = planning.plans.get(ms.join()) ?? buildPlan(planning, ms);
  planning.plans.set(ms.join(), plan);
  // It may have grown.
  plannings.get(key, () => planning, bytesOf);
  return plan;
}
