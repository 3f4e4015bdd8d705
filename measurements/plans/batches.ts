// A plan's blocks in batches. A batch is what one thread builds at a time, and one file of the store.
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { loadKernels } from '../../core/kernels/load.ts';
import {
  BLOCK_VERSION,
  type Block,
  type BlockBuilder,
  blockBuilder,
  type Geometry,
} from '../../core/truncation/currents/block.ts';
import { secondsFor } from '../../core/truncation/currents/block-supply.ts';
import type { Shape } from '../../core/truncation/currents/modes.ts';
import { pack, unpack } from '../../formats/packing.ts';
import { readEntry, type Store, writeEntry } from '../../formats/store.ts';

export type Blocks = (Block | undefined)[];

export interface Batch {
  readonly shapes: readonly Shape[];
  readonly seconds: number;
  /** All that its blocks depend on. */
  readonly key: string;
}

/** What a thread needs to make the batches of one plan. */
export interface PlanWork {
  readonly geometry: Geometry;
  readonly batches: readonly Batch[];
  readonly store?: Store;
}

/** A smaller batch would spend its time on the file or the message. */
const LEAST_SECONDS = 0.015;
/** About this many keep all cores of a large machine busy to the end. */
const MOST_BATCHES = 100;

let ownIdentity: string | undefined;

/** What decides the last bits of a block besides its geometry: our code, and the engine's sines and cosines. */
export function codeIdentity(): string {
  if (ownIdentity) return ownIdentity;
  const require = createRequire(import.meta.url);
  const kernels = createHash('sha256').update(loadKernels('linalg').bytes);
  ownIdentity = [
    require('#package').version,
    BLOCK_VERSION,
    kernels.digest('hex'),
    process.versions.v8,
    process.arch,
  ].join();
  return ownIdentity;
}

/** The shapes in runs. The two classes of the same orders share a factor, and stay together unless cores would idle. */
export function batchesOf(geometry: Geometry, shapes: readonly Shape[], threads: number): Batch[] {
  const seconds = shapes.map((shape) => secondsFor(geometry, shape));
  const least = Math.max(LEAST_SECONDS, seconds.reduce((a, b) => a + b) / MOST_BATCHES);
  const apart = geometry.surface.kind === 'box' && threads >= shapes.length;
  const common = createHash('sha256').update(codeIdentity()).update(JSON.stringify(geometry)).digest('hex');
  const batches: Batch[] = [];
  for (let first = 0, next = 1, sum = 0; next <= shapes.length; next++) {
    sum += seconds[next - 1];
    if (next < shapes.length && (sum < least || (!apart && shapes[next].ms[0] === shapes[next - 1].ms[0]))) continue;
    const own = shapes.slice(first, next);
    batches.push({ shapes: own, seconds: sum, key: common + JSON.stringify(own) });
    [first, sum] = [next, 0];
  }
  return batches;
}

/** Gives the blocks of a batch: from the store, or else built and put there. Over a floor, ask for them in order. */
export function batchMaker({ geometry, batches, store }: PlanWork): (index: number) => Blocks {
  let build: BlockBuilder | undefined;
  return (index) => {
    const { shapes, key } = batches[index];
    const bytes = store && readEntry(store, 'plans', key);
    if (bytes) return (unpack(bytes) as (Block | null)[]).map((block) => block ?? undefined);
    build ??= blockBuilder(geometry);
    const blocks = build(shapes);
    if (store) writeEntry(store, 'plans', key, pack(blocks));
    return blocks;
  };
}
