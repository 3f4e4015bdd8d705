// Where the blocks of a plan come from. Here they are built one after another; a layer that may use threads and the
// disk puts its own supplier in place, which gives the same blocks sooner.
import { type Block, blockBuilder, type Geometry } from './block.ts';
import { rowCount } from './hull-waves.ts';
import type { Shape } from './modes.ts';

/** One block for each shape, in their order; undefined where the hull radiates next to nothing. */
export type BlockSupplier = (geometry: Geometry, shapes: readonly Shape[]) => (Block | undefined)[];

let supplier: BlockSupplier = (geometry, shapes) => blockBuilder(geometry)(shapes);

export function supplyBlocksWith(other: BlockSupplier): void {
  supplier = other;
}

export function supplyBlocks(geometry: Geometry, shapes: readonly Shape[]): (Block | undefined)[] {
  return shapes.length > 0 ? supplier(geometry, shapes) : [];
}

/** Roughly how long a block takes one core to build. It serves to share out work, and no result depends on it. */
export function secondsFor({ surface, range, order }: Geometry, { ms }: Shape): number {
  const rows = rowCount(ms, order);
  const lines = 4 * surface.points.length + 2 * range.thetaDeg.length;
  const reflection = range.floor ? 2e-7 * lines * (order + 100) : 0;
  return (surface.kind === 'box' ? 1e-10 : 3e-10) * rows ** 3 + 2e-8 * rows * lines + reflection;
}
