import { InputError } from '../errors.ts';
import { type Address, type Arena, arenaOf, type WithArena } from './arena.ts';

/** The bytes of one sample: two complex components. */
export const SAMPLE_BYTES = 32;

/** What assembly/harmonics exports; each is described there. */
export interface HarmonicsKernels {
  readonly memory: WebAssembly.Memory;
  fourierPasses(cells: Address, length: number, passes: Address, count: number, factors: Address): void;
  toCells(count: number, samples: Address, cells: Address, slots: Address): void;
  fromCells(count: number, samples: Address, cells: Address, slots: Address): void;
  addToCells(count: number, samples: Address, stride: number, cells: Address, slots: Address, factors: Address): void;
  fromCellsScaled(
    count: number,
    samples: Address,
    stride: number,
    cells: Address,
    slots: Address,
    factors: Address,
    scale: number,
  ): void;
  scaleCells(count: number, from: Address, fromSlots: Address, to: Address, toSlots: Address, factors: Address): void;
  addScaled(count: number, from: Address, to: Address, re: number, im: number): void;
  addReflection(lines: number, rows: number, spectrum: Address, weights: Address): void;
  joinMeridians(steps: number, even: Address, odd: Address, cells: Address, slots: Address): void;
  splitMeridians(steps: number, even: Address, odd: Address, cells: Address, slots: Address, weights: Address): void;
  prepareLegendre(order: number, te: Address, tm: Address, panels: Address, count: number, scratch: Address): void;
  synthesizeOrder(m: number, plusLine: Address, minusLine: Address): void;
  projectOrder(m: number, plusLine: Address, minusLine: Address): void;
}

export type HarmonicsArena = Arena<HarmonicsKernels>;

export const withHarmonics: WithArena<HarmonicsKernels> = arenaOf('harmonics', {
  bytes: 2 ** 31,
  error: () =>
    new InputError('the spherical waves need more than 2 GB on this grid: take a coarser step or a lower order'),
});
