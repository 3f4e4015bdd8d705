import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

type Kernel = (...numbers: number[]) => number;
type Kernels = Record<'parseRows' | 'parsedEnd' | 'powersAt' | 'printColumn' | 'printRows', Kernel>;

/** Byte addresses in the kernel's memory. Text to be parsed stays there between calls; the rest is scratch. */
export const TEXT_AT: number = 2 ** 16;
export const TEXT_BYTES: number = 2 ** 21;
export const COLUMNS_AT: number = TEXT_AT + TEXT_BYTES;
export const NUMBERS_AT: number = COLUMNS_AT + 2 ** 16;
export const NUMBERS_BYTES: number = 2 ** 18;
export const PRINTED_AT: number = NUMBERS_AT + NUMBERS_BYTES;
const END = PRINTED_AT + 2 ** 20;

/** core/kernels/assembly/decimals, where the arguments are described, with views of its memory. */
export interface Decimals extends Kernels {
  readonly bytes: Buffer;
  readonly doubles: Float64Array;
  /** The text that stands at `TEXT_AT`. */
  text?: Uint8Array;
}

let loaded: Decimals | undefined;

export function decimals(): Decimals {
  if (loaded) return loaded;
  const module = new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve('#dist/decimals.wasm')));
  const { memory, ...kernels } = new WebAssembly.Instance(module).exports as Kernels & { memory: WebAssembly.Memory };
  memory.grow((END - memory.buffer.byteLength) / 2 ** 16);
  const doubles = new Float64Array(memory.buffer);
  for (let power = 0; power <= 308; power++) doubles[kernels.powersAt() / 8 + power] = Number(`1e${power}`);
  loaded = { ...kernels, bytes: Buffer.from(memory.buffer), doubles };
  return loaded;
}
