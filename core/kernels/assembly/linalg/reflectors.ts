// Takes eigenvectors of the tridiagonal matrix back to those of the matrix itself, a cached strip at a time.
// Column j of the result comes from vector order[j] of `z`, which is laid out as `diagonalise` leaves it.
import { address, clear, get, put } from './memory';

function component(n: i32, z: usize, order: usize, i: i32, column: i32): f64 {
  return get(z, (i & ~7) * n + 8 * (get(order, column) as i32) + (i & 7));
}

/** Applies every I − u·uᵀ to eight real columns. */
function reflectRealStrip(n: i32, re: usize, strip: usize): void {
  for (let i = 1; i < n; i++) {
    const u = address(re, i * n);
    const bytes = (i as usize) << 3;
    let sum0 = f64x2.splat(0);
    let sum1 = f64x2.splat(0);
    let sum2 = f64x2.splat(0);
    let sum3 = f64x2.splat(0);
    for (let at: usize = 0, row = strip; at < bytes; at += 8, row += 64) {
      const ur = v128.load64_splat(u + at);
      sum0 = f64x2.add(sum0, f64x2.mul(ur, v128.load(row, 0)));
      sum1 = f64x2.add(sum1, f64x2.mul(ur, v128.load(row, 16)));
      sum2 = f64x2.add(sum2, f64x2.mul(ur, v128.load(row, 32)));
      sum3 = f64x2.add(sum3, f64x2.mul(ur, v128.load(row, 48)));
    }
    for (let at: usize = 0, row = strip; at < bytes; at += 8, row += 64) {
      const ur = v128.load64_splat(u + at);
      v128.store(row, f64x2.sub(v128.load(row, 0), f64x2.mul(ur, sum0)), 0);
      v128.store(row, f64x2.sub(v128.load(row, 16), f64x2.mul(ur, sum1)), 16);
      v128.store(row, f64x2.sub(v128.load(row, 32), f64x2.mul(ur, sum2)), 32);
      v128.store(row, f64x2.sub(v128.load(row, 48), f64x2.mul(ur, sum3)), 48);
    }
  }
}

/** Applies every I − u·uᴴ to four complex columns: each row of the strip has four real parts, then four imaginary. */
function reflectComplexStrip(n: i32, re: usize, im: usize, strip: usize): void {
  for (let i = 1; i < n; i++) {
    const u = address(re, i * n);
    const uIm = address(im, i * n);
    const bytes = (i as usize) << 3;
    let re0 = f64x2.splat(0);
    let re1 = f64x2.splat(0);
    let im0 = f64x2.splat(0);
    let im1 = f64x2.splat(0);
    for (let at: usize = 0, row = strip; at < bytes; at += 8, row += 64) {
      const ur = v128.load64_splat(u + at);
      const ui = v128.load64_splat(uIm + at);
      const zr0 = v128.load(row, 0);
      const zi0 = v128.load(row, 32);
      re0 = f64x2.add(re0, f64x2.add(f64x2.mul(ur, zr0), f64x2.mul(ui, zi0)));
      im0 = f64x2.add(im0, f64x2.sub(f64x2.mul(ur, zi0), f64x2.mul(ui, zr0)));
      const zr1 = v128.load(row, 16);
      const zi1 = v128.load(row, 48);
      re1 = f64x2.add(re1, f64x2.add(f64x2.mul(ur, zr1), f64x2.mul(ui, zi1)));
      im1 = f64x2.add(im1, f64x2.sub(f64x2.mul(ur, zi1), f64x2.mul(ui, zr1)));
    }
    for (let at: usize = 0, row = strip; at < bytes; at += 8, row += 64) {
      const ur = v128.load64_splat(u + at);
      const ui = v128.load64_splat(uIm + at);
      v128.store(row, f64x2.sub(v128.load(row, 0), f64x2.sub(f64x2.mul(ur, re0), f64x2.mul(ui, im0))), 0);
      v128.store(row, f64x2.sub(v128.load(row, 16), f64x2.sub(f64x2.mul(ur, re1), f64x2.mul(ui, im1))), 16);
      v128.store(row, f64x2.sub(v128.load(row, 32), f64x2.add(f64x2.mul(ur, im0), f64x2.mul(ui, re0))), 32);
      v128.store(row, f64x2.sub(v128.load(row, 48), f64x2.add(f64x2.mul(ur, im1), f64x2.mul(ui, re1))), 48);
    }
  }
}

export function reflectReal(n: i32, re: usize, phases: usize, z: usize, order: usize, strip: usize, out: usize): void {
  for (let first = 0; first < n; first += 8) {
    const width = min(8, n - first);
    clear(strip, 8 * n);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < width; j++) put(strip, 8 * i + j, get(phases, 2 * i) * component(n, z, order, i, first + j));
    }
    reflectRealStrip(n, re, strip);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < width; j++) put(out, i * n + first + j, get(strip, 8 * i + j));
    }
  }
}

export function reflectComplex(
  n: i32,
  re: usize,
  im: usize,
  phases: usize,
  z: usize,
  order: usize,
  strip: usize,
  outRe: usize,
  outIm: usize,
): void {
  for (let first = 0; first < n; first += 4) {
    const width = min(4, n - first);
    clear(strip, 8 * n);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < width; j++) {
        const value = component(n, z, order, i, first + j);
        put(strip, 8 * i + j, get(phases, 2 * i) * value);
        put(strip, 8 * i + 4 + j, get(phases, 2 * i + 1) * value);
      }
    }
    reflectComplexStrip(n, re, im, strip);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < width; j++) {
        put(outRe, i * n + first + j, get(strip, 8 * i + j));
        put(outIm, i * n + first + j, get(strip, 8 * i + 4 + j));
      }
    }
  }
}

/** The eigenvectors of the tridiagonal matrix, one a row. */
export function gatherVectors(n: i32, z: usize, order: usize, out: usize): void {
  for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) put(out, j * n + i, component(n, z, order, i, j));
}
