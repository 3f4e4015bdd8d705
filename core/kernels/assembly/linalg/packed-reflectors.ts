// Householder's reflectors, kept for later and applied to a few vectors.
import { address, get, put } from './memory';
import { addTimes, laneSum, subTimes } from './pairs';

/** Copies the reflectors from `first` on out of the matrix, end to end, as pairs of real and of imaginary parts. */
export function packReflectors(n: i32, first: i32, re: usize, im: usize, to: usize): void {
  for (let i = first; i < n; i++) {
    for (let k = 0; k < i; k += 2, to += 32) {
      const last = k + 1 === i;
      const real = address(re, i * n + k);
      const imaginary = address(im, i * n + k);
      v128.store(to, last ? v128.load64_zero(real) : v128.load(real));
      v128.store(to, last ? v128.load64_zero(imaginary) : v128.load(imaginary), 16);
    }
  }
}

/** z −= u·(uᴴz), for two vectors that are laid out alike. */
function reflect(u: usize, z: usize, bytes: usize): void {
  let own = f64x2.splat(0);
  let turned = f64x2.splat(0);
  let plus = f64x2.splat(0);
  let minus = f64x2.splat(0);
  for (let at: usize = 0; at < bytes; at += 32) {
    const ur = v128.load(u + at);
    const ui = v128.load(u + at, 16);
    const zr = v128.load(z + at);
    const zi = v128.load(z + at, 16);
    own = addTimes(own, ur, zr);
    turned = addTimes(turned, ui, zi);
    plus = addTimes(plus, ur, zi);
    minus = addTimes(minus, ui, zr);
  }
  const re = f64x2.splat(laneSum(f64x2.add(own, turned)));
  const im = f64x2.splat(laneSum(f64x2.sub(plus, minus)));
  for (let at: usize = 0; at < bytes; at += 32) {
    const ur = v128.load(u + at);
    const ui = v128.load(u + at, 16);
    v128.store(z + at, addTimes(subTimes(v128.load(z + at), ur, re), ui, im));
    v128.store(z + at, subTimes(subTimes(v128.load(z + at, 16), ur, im), ui, re), 16);
  }
}

function pairedBytes(count: i32): usize {
  return (((count + 1) >> 1) as usize) << 5;
}

function pairedEntry(vector: usize, i: i32): usize {
  return vector + (((i >> 1) as usize) << 5) + (((i & 1) as usize) << 3);
}

/**
 * Multiplies a complex matrix in place by the Q·D of `tridiagonalise`, or by its adjoint. The packed reflectors lie
 * from `start` to `end`, and `work` holds 2·(n + 1) for each column.
 */
export function applyReflectors(
  n: i32,
  first: i32,
  start: usize,
  end: usize,
  phases: usize,
  adjoint: bool,
  columns: i32,
  re: usize,
  im: usize,
  work: usize,
): void {
  const stride = pairedBytes(n);
  const workEnd = work + stride * columns;
  memory.fill(work, 0, workEnd - work);
  for (let i = 0, at = 0; i < n; i++) {
    const c = adjoint ? 1 : get(phases, 2 * i);
    const s = adjoint ? 0 : get(phases, 2 * i + 1);
    for (let z = pairedEntry(work, i); z < workEnd; z += stride, at++) {
      put(z, 0, c * get(re, at) - s * get(im, at));
      put(z, 2, c * get(im, at) + s * get(re, at));
    }
  }
  for (let step = first, u = adjoint ? end : start; step < n; step++) {
    const bytes = pairedBytes(adjoint ? n - 1 + first - step : step);
    if (adjoint) u -= bytes;
    for (let z = work; z < workEnd; z += stride) reflect(u, z, bytes);
    if (!adjoint) u += bytes;
  }
  for (let i = 0, at = 0; i < n; i++) {
    const c = adjoint ? get(phases, 2 * i) : 1;
    const s = adjoint ? -get(phases, 2 * i + 1) : 0;
    for (let z = pairedEntry(work, i); z < workEnd; z += stride, at++) {
      put(re, at, c * get(z, 0) - s * get(z, 2));
      put(im, at, c * get(z, 2) + s * get(z, 0));
    }
  }
}
