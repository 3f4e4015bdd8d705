// Kernels that use relaxed SIMD's fused multiply-add are built twice, since not every engine or processor has it.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';

export interface LoadedKernels {
  readonly module: WebAssembly.Module;
  /** The file's, which decide the last bits of every result. */
  readonly bytes: Uint8Array;
}

const loaded = new Map<string, LoadedKernels>();

function compiled(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module | undefined {
  try {
    return new WebAssembly.Module(bytes);
  } catch {
    return undefined;
  }
}

/**
 * Node 20 has relaxed SIMD behind a flag, which is needed only while compiling. Left on, it would make V8 reject the
 * compiled code of Node's own modules. Another thread may turn it off just then, hence the further tries.
 */
function compiledWithFlag(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module | undefined {
  let module = compiled(bytes);
  for (let tries = 0; !module && tries < 100 && process.versions.v8.startsWith('11.3.'); tries++) {
    setFlagsFromString('--experimental-wasm-relaxed-simd');
    module = compiled(bytes);
    setFlagsFromString('--no-experimental-wasm-relaxed-simd');
  }
  return module;
}

/** A processor without the instruction rounds twice, and would give results of a third kind. */
function roundsOnce(module: WebAssembly.Module): boolean {
  const probe = new WebAssembly.Instance(module).exports.twiceMultiplyAdd as (...numbers: number[]) => number;
  return probe(1 + 2 ** -30, 1 - 2 ** -30, -1) === -(2 ** -59);
}

function load(name: string): LoadedKernels {
  const plain = createRequire(import.meta.url).resolve(`#dist/${name}.wasm`);
  const fused = plain.replace(/wasm$/, 'fused.wasm');
  if (process.env.ROADFIELD_FMA !== 'off' && existsSync(fused)) {
    const bytes = readFileSync(fused);
    const module = compiledWithFlag(bytes);
    if (module && roundsOnce(module)) return { module, bytes };
  }
  const bytes = readFileSync(plain);
  return { module: new WebAssembly.Module(bytes), bytes };
}

/** The kernels of assembly/NAME, in the quickest build that runs here. */
export function loadKernels(name: string): LoadedKernels {
  const kernels = loaded.get(name) ?? load(name);
  loaded.set(name, kernels);
  return kernels;
}
