import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { TILE } from './basis.ts';
import { BLOCK_FLOATS } from './blocks.ts';

export const PLANE: number = TILE * TILE;
/** A tile holds a plane of real parts and one of imaginary parts. */
export const TILE_FLOATS: number = 2 * PLANE;

/** Where an entry lies within a plane: in panels of eight rows, column by column. */
export const entry = (row: number, column: number): number => 8 * (TILE * (row >> 3) + column) + (row & 7);

type KernelName = 'firstFreeByte' | 'fillTile' | 'addProduct' | 'subtractProducts' | 'transpose' | 'invertFactor';

/** What assembly/moments exports; the arguments are described there. */
type Kernels = Readonly<Record<KernelName, (...numbers: number[]) => number>> & { readonly memory: WebAssembly.Memory };

let compiled: WebAssembly.Module | undefined;

export function momentKernels(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve('#dist/moments.wasm')));
  return compiled;
}

const ROOM = {
  a: TILE_FLOATS,
  b: TILE_FLOATS,
  c: TILE_FLOATS,
  products: 5 * PLANE,
  doubles: 4 * (PLANE + TILE),
  rows: BLOCK_FLOATS,
  columns: BLOCK_FLOATS,
  close: 4 * PLANE,
};

/** One thread's kernels, and the parts of their memory into which it copies the tiles that it works on. */
export type Workbench = Readonly<Record<keyof typeof ROOM | 'table', Float32Array>> & { readonly kernels: Kernels };

export function workbench(module: WebAssembly.Module, tableFloats = 0): Workbench {
  const kernels = new WebAssembly.Instance(module).exports as unknown as Kernels;
  const sizes = Object.entries({ ...ROOM, table: tableFloats });
  kernels.memory.grow(Math.ceil((4 * sizes.reduce((total, [, size]) => total + size, 0)) / 65_536) + 1);
  let top = kernels.firstFreeByte();
  const parts = sizes.map(([name, size]) => {
    top += 4 * size;
    return [name, new Float32Array(kernels.memory.buffer, top - 4 * size, size)];
  });
  return { kernels, ...Object.fromEntries(parts) };
}
