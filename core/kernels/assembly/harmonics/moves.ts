// Moves between samples and cells. `slots` gives each item's byte offset among the cells; `factors` are complex.
import { add, firsts, mul, SAMPLE, seconds, storeProduct, sub, swapped } from './vector';

export function toCells(count: usize, samples: usize, cells: usize, slots: usize): void {
  for (let slot = slots, from = samples; slot < slots + 4 * count; slot += 4, from += SAMPLE) {
    const cell = cells + load<u32>(slot);
    const theta = v128.load(from);
    const phi = v128.load(from, 16);
    v128.store(cell, firsts(theta, phi));
    v128.store(cell, seconds(theta, phi), 16);
  }
}

export function fromCells(count: usize, samples: usize, cells: usize, slots: usize): void {
  for (let slot = slots, to = samples; slot < slots + 4 * count; slot += 4, to += SAMPLE) {
    const cell = cells + load<u32>(slot);
    const re = v128.load(cell);
    const im = v128.load(cell, 16);
    v128.store(to, firsts(re, im));
    v128.store(to, seconds(re, im), 16);
  }
}

/** Several samples, `stride` bytes apart, may share a slot: that is aliasing. */
export function addToCells(
  count: usize,
  samples: usize,
  stride: usize,
  cells: usize,
  slots: usize,
  factors: usize,
): void {
  for (let i: usize = 0, from = samples; i < count; i++, from += stride) {
    const cell = cells + load<u32>(slots + 4 * i);
    const re = firsts(v128.load(from), v128.load(from, 16));
    const im = seconds(v128.load(from), v128.load(from, 16));
    const c = v128.load64_splat(factors + 16 * i);
    const s = v128.load64_splat(factors + 16 * i, 8);
    v128.store(cell, add(v128.load(cell), sub(mul(re, c), mul(im, s))));
    v128.store(cell, add(v128.load(cell, 16), add(mul(re, s), mul(im, c))), 16);
  }
}

/** The adjoint of `addToCells`, so it takes the conjugates of the factors; times `scale`. */
export function fromCellsScaled(
  count: usize,
  samples: usize,
  stride: usize,
  cells: usize,
  slots: usize,
  factors: usize,
  scale: f64,
): void {
  const scales = f64x2.splat(scale);
  for (let i: usize = 0, to = samples; i < count; i++, to += stride) {
    const cell = cells + load<u32>(slots + 4 * i);
    const c = mul(scales, v128.load64_splat(factors + 16 * i));
    const s = mul(scales, v128.load64_splat(factors + 16 * i, 8));
    const re = add(mul(v128.load(cell), c), mul(v128.load(cell, 16), s));
    const im = sub(mul(v128.load(cell, 16), c), mul(v128.load(cell), s));
    v128.store(to, firsts(re, im));
    v128.store(to, seconds(re, im), 16);
  }
}

/** From the slots of one set of cells to those of another. */
export function scaleCells(
  count: usize,
  from: usize,
  fromSlots: usize,
  to: usize,
  toSlots: usize,
  factors: usize,
): void {
  for (let i: usize = 0; i < 4 * count; i += 4) {
    const cell = from + load<u32>(fromSlots + i);
    inline.always(storeProduct(to + load<u32>(toSlots + i), v128.load(cell), v128.load(cell, 16), factors + 4 * i));
  }
}

/** Adds a complex product to the complex number at `to`. `turn` is (−Im, Im) of the factor. */
function addProduct(to: usize, value: v128, re: v128, turn: v128): void {
  v128.store(to, add(v128.load(to), add(mul(value, re), mul(swapped(value), turn))));
}

/** Adds (re + j·im) times `count` samples to as many others. */
export function addScaled(count: usize, from: usize, to: usize, re: f64, im: f64): void {
  const real = f64x2.splat(re);
  const turn = f64x2(-im, im);
  for (let at: usize = 0; at < SAMPLE * count; at += 16) {
    inline.always(addProduct(to + at, v128.load(from + at), real, turn));
  }
}

/** In each line of 2·`rows` samples, adds the second half to the first, each component times its own in `weights`. */
export function addReflection(lines: usize, rows: usize, spectrum: usize, weights: usize): void {
  const half = SAMPLE * rows;
  const signs = f64x2(-1, 1);
  for (let line = spectrum; line < spectrum + 2 * half * lines; line += 2 * half) {
    for (let at: usize = 0; at < half; at += 16) {
      const turn = mul(signs, v128.load64_splat(weights + at, 8));
      inline.always(addProduct(line + at, v128.load(line + half + at), v128.load64_splat(weights + at), turn));
    }
  }
}
