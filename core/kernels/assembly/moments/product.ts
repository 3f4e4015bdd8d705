// Complex products of tiles by three real ones: Re·Re, Im·Im and (Re + Im)·(Re + Im).
import { entry, PANEL, PLANE, TILE } from './tile';

function addTimes(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

function addTo(at: usize, top: v128, low: v128): void {
  v128.store(at, f32x4.add(v128.load(at), top));
  v128.store(at, f32x4.add(v128.load(at, 16), low), 16);
}

/** Eight rows by four columns. The test between the two steps keeps V8 from loading early and spilling the sums. */
function addBlock(a: usize, b: usize, c: usize): void {
  let top0 = f32x4.splat(0);
  let low0 = f32x4.splat(0);
  let top1 = f32x4.splat(0);
  let low1 = f32x4.splat(0);
  let top2 = f32x4.splat(0);
  let low2 = f32x4.splat(0);
  let top3 = f32x4.splat(0);
  let low3 = f32x4.splat(0);
  for (let left = TILE, top: v128, low: v128, factor: v128; ; left -= 2, a += 64, b += 64) {
    top = v128.load(a, 0);
    low = v128.load(a, 16);
    factor = v128.load32_splat(b, 0);
    top0 = addTimes(top0, top, factor);
    low0 = addTimes(low0, low, factor);
    factor = v128.load32_splat(b, 4);
    top1 = addTimes(top1, top, factor);
    low1 = addTimes(low1, low, factor);
    factor = v128.load32_splat(b, 8);
    top2 = addTimes(top2, top, factor);
    low2 = addTimes(low2, low, factor);
    factor = v128.load32_splat(b, 12);
    top3 = addTimes(top3, top, factor);
    low3 = addTimes(low3, low, factor);
    if (left === 1) break;
    top = v128.load(a, 32);
    low = v128.load(a, 48);
    factor = v128.load32_splat(b, 32);
    top0 = addTimes(top0, top, factor);
    low0 = addTimes(low0, low, factor);
    factor = v128.load32_splat(b, 36);
    top1 = addTimes(top1, top, factor);
    low1 = addTimes(low1, low, factor);
    factor = v128.load32_splat(b, 40);
    top2 = addTimes(top2, top, factor);
    low2 = addTimes(low2, low, factor);
    factor = v128.load32_splat(b, 44);
    top3 = addTimes(top3, top, factor);
    low3 = addTimes(low3, low, factor);
    if (left === 2) break;
  }
  addTo(c, top0, low0);
  addTo(c + 32, top1, low1);
  addTo(c + 64, top2, low2);
  addTo(c + 96, top3, low3);
}

function addPlanes(a: usize, b: usize, c: usize, panels: i32): void {
  for (let column = 0; column < TILE; column += 4) {
    for (let panel = 0; panel < panels; panel++) {
      addBlock(a + <usize>panel * PANEL, entry(b, column, 0), entry(c, 8 * panel, column));
    }
  }
}

function addParts(tile: usize, to: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(to + at, f32x4.add(v128.load(tile + at), v128.load(tile + at, PLANE)));
  }
}

/** Adds A·Bᵀ, for the first `panels` of A, to the first three of the five planes at `work`. */
export function addProduct(a: usize, b: usize, work: usize, panels: i32): void {
  addPlanes(a, b, work, panels);
  addPlanes(a + PLANE, b + PLANE, work + PLANE, panels);
  addParts(a, work + 3 * PLANE, <usize>panels * PANEL);
  addParts(b, work + 4 * PLANE, PLANE);
  addPlanes(work + 3 * PLANE, work + 4 * PLANE, work + 2 * PLANE, panels);
}

/** Takes what `addProduct` has gathered from a tile, and clears it. */
export function subtractProducts(c: usize, work: usize, panels: i32): void {
  const bytes = <usize>panels * PANEL;
  for (let at: usize = 0; at < bytes; at += 16) {
    const reals = v128.load(work + at);
    const imaginaries = v128.load(work + at, PLANE);
    const crossed = f32x4.sub(f32x4.sub(v128.load(work + at, 2 * PLANE), reals), imaginaries);
    v128.store(c + at, f32x4.sub(v128.load(c + at), f32x4.sub(reals, imaginaries)));
    v128.store(c + at, f32x4.sub(v128.load(c + at, PLANE), crossed), PLANE);
  }
  for (let plane: usize = 0; plane < 3; plane++) memory.fill(work + plane * PLANE, 0, bytes);
}

export function transpose(from: usize, to: usize): void {
  for (let row = 0; row < TILE; row++) {
    for (let column = 0; column < TILE; column++) {
      const source = entry(from, column, row);
      const target = entry(to, row, column);
      store<f32>(target, load<f32>(source));
      store<f32>(target, load<f32>(source, PLANE), PLANE);
    }
  }
}
