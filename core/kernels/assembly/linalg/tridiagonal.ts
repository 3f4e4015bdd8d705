// Householder reduction of a Hermitian matrix, from its last row up. One pass over the lower triangle finishes the
// previous step, A −= v·wᴴ + w·vᴴ, and forms p = A·u for the next.
import { address, clear, dot, get, put } from './memory';
import { addTimes, laneSum, subTimes } from './pairs';

// The four vectors are interleaved, two entries at a time, so that one pointer serves them all. Offsets in bytes;
// the imaginary parts lie IM further on.
const V = 0;
const W = 32;
const U = 64;
const P = 96;
const IM = 16;
const PAIR = 128;

function entry(vectors: usize, i: i32): usize {
  return vectors + ((i >> 1) as usize) * PAIR + (((i & 1) as usize) << 3);
}

/** `weights` is 1 left of the diagonal, ½ on it, since it counts as row and as column, and 0 beyond. */
function passReal(j: i32, row: usize, vectors: usize, weights: usize): void {
  const own = entry(vectors, j);
  const v = v128.load64_splat(own, V);
  const w = v128.load64_splat(own, W);
  const u = v128.load64_splat(own, U);
  let sum = f64x2.splat(0);
  for (let at = vectors; at <= own; at += PAIR, row += 16, weights += 16) {
    const change = f64x2.add(f64x2.mul(v, v128.load(at, W)), f64x2.mul(w, v128.load(at, V)));
    const updated = f64x2.sub(v128.load(row), change);
    v128.store(row, updated);
    const a = f64x2.mul(updated, v128.load(weights));
    sum = f64x2.add(sum, f64x2.mul(a, v128.load(at, U)));
    v128.store(at, f64x2.add(v128.load(at, P), f64x2.mul(a, u)), P);
  }
  store<f64>(own, load<f64>(own, P) + laneSum(sum), P);
}

function passComplex(j: i32, re: usize, im: usize, vectors: usize, weights: usize): void {
  const own = entry(vectors, j);
  const vr = v128.load64_splat(own, V);
  const vi = v128.load64_splat(own, V + IM);
  const wr = v128.load64_splat(own, W);
  const wi = v128.load64_splat(own, W + IM);
  for (let at = vectors, offset: usize = 0; at <= own; at += PAIR, offset += 16) {
    const xr = v128.load(at, W);
    const xi = v128.load(at, W + IM);
    const yr = v128.load(at, V);
    const yi = v128.load(at, V + IM);
    const real = subTimes(subTimes(subTimes(subTimes(v128.load(re + offset), vr, xr), vi, xi), wr, yr), wi, yi);
    v128.store(re + offset, real);
    const imaginary = addTimes(subTimes(addTimes(subTimes(v128.load(im + offset), vi, xr), vr, xi), wi, yr), wr, yi);
    v128.store(im + offset, imaginary);
  }
  // A loop of its own, because both together need more registers than there are.
  const ur = v128.load64_splat(own, U);
  const ui = v128.load64_splat(own, U + IM);
  let realReal = f64x2.splat(0);
  let imagImag = f64x2.splat(0);
  let realImag = f64x2.splat(0);
  let imagReal = f64x2.splat(0);
  for (let at = vectors, offset: usize = 0; at <= own; at += PAIR, offset += 16) {
    let ar = v128.load(re + offset);
    let ai = v128.load(im + offset);
    if (at + PAIR > own) {
      ar = f64x2.mul(ar, v128.load(weights + offset));
      ai = f64x2.mul(ai, v128.load(weights + offset));
    }
    const xr = v128.load(at, U);
    const xi = v128.load(at, U + IM);
    realReal = addTimes(realReal, ar, xr);
    imagImag = addTimes(imagImag, ai, xi);
    realImag = addTimes(realImag, ar, xi);
    imagReal = addTimes(imagReal, ai, xr);
    v128.store(at, addTimes(addTimes(v128.load(at, P), ar, ur), ai, ui), P);
    v128.store(at, subTimes(addTimes(v128.load(at, P + IM), ar, ui), ai, ur), P + IM);
  }
  store<f64>(own, load<f64>(own, P) + laneSum(f64x2.sub(realReal, imagImag)), P);
  store<f64>(own, load<f64>(own, P + IM) + laneSum(f64x2.add(realImag, imagReal)), P + IM);
}

/** Passes over row j. Its last pair may spill past the diagonal; in the last row of the matrix v and w are zero. */
function pass(n: i32, j: i32, re: usize, im: usize, vectors: usize, ramp: usize): void {
  if (im) passComplex(j, address(re, j * n), address(im, j * n), vectors, address(ramp, n - j));
  else passReal(j, address(re, j * n), vectors, address(ramp, n - j));
}

/** Replaces the i entries left of the diagonal by u, with |u|² = 2. Returns their length; `phase` gets T[i][i−1]'s. */
function makeReflector(i: i32, re: usize, im: usize, phase: usize): f64 {
  const square = dot(re, re, i) + (im ? dot(im, im, i) : 0);
  const length = square < 1e-200 ? 0 : sqrt(square);
  const lastRe = get(re, i - 1);
  const lastIm = im ? get(im, i - 1) : 0;
  const last = sqrt(lastRe * lastRe + lastIm * lastIm);
  const unitRe = last > 1e-140 ? lastRe / last : 1;
  const unitIm = last > 1e-140 ? lastIm / last : 0;
  const scale = length > 0 ? 1 / sqrt(length * (length + last)) : 0;
  put(re, i - 1, lastRe + unitRe * length);
  for (let k = 0; k < i; k++) put(re, k, scale * get(re, k));
  if (im) {
    put(im, i - 1, lastIm + unitIm * length);
    for (let k = 0; k < i; k++) put(im, k, -scale * get(im, k));
  }
  put(phase, 0, -unitRe);
  put(phase, 1, -unitIm);
  return length;
}

/** v = u and w = p − (uᴴp/2)·u, for the next pass to apply. */
function prepareUpdate(i: i32, vectors: usize): void {
  let product: f64 = 0;
  for (let k = 0; k < i; k++) {
    const at = entry(vectors, k);
    product += load<f64>(at, U) * load<f64>(at, P) + load<f64>(at, U + IM) * load<f64>(at, P + IM);
  }
  const half = f64x2.splat(product / 2);
  for (let at = vectors, last = entry(vectors, i - 1); at <= last; at += PAIR) {
    for (let part = at; part <= at + IM; part += IM) {
      v128.store(part, v128.load(part, U), V);
      v128.store(part, f64x2.sub(v128.load(part, P), f64x2.mul(half, v128.load(part, U))), W);
    }
  }
}

/** Scales the lower triangle so that its largest part is 1, and returns what it was: NaN or ∞ for such entries. */
function normalise(n: i32, re: usize, im: usize): f64 {
  let largest: f64 = 0;
  for (let part = re; part; part = part === re ? im : 0) {
    for (let i = 0; i < n; i++) {
      for (let at = i * n; at <= i * n + i; at++) {
        const size = abs(get(part, at));
        if (size > largest || size - size !== 0) largest = size;
      }
    }
  }
  const scale = 1 / max(largest, 1e-300);
  for (let part = re; part; part = part === re ? im : 0) {
    for (let i = 0; i < n; i++) {
      for (let at = i * n; at <= i * n + i; at++) put(part, at, scale * get(part, at));
      put(part, i * n + i + 1, 0);
    }
  }
  return max(largest, 1e-300);
}

/**
 * A/scale = Q·D·T·Dᴴ·Qᴴ, with T real, its diagonal in `d` and its off-diagonal in `e`, and D the unit complex `phases`.
 * Row i of the matrix is left holding the u of Q's reflector i. `im` is 0 for a real matrix; each part has room for
 * one more entry, and `work` holds 9·n + 16. Returns the scale.
 */
export function tridiagonalise(n: i32, re: usize, im: usize, d: usize, e: usize, phases: usize, work: usize): f64 {
  const scale = normalise(n, re, im);
  const vectors = work;
  const ramp = address(work, 8 * n + 8);
  clear(work, 9 * n + 16);
  for (let k = 0; k < n; k++) put(ramp, k, 1);
  put(ramp, n, 0.5);
  for (let i = n - 1; i >= 0; i--) {
    const rowRe = address(re, i * n);
    const rowIm = im ? address(im, i * n) : 0;
    pass(n, i, re, im, vectors, ramp);
    put(d, i, get(rowRe, i));
    if (i === 0) break;
    put(e, i - 1, makeReflector(i, rowRe, rowIm, address(phases, 2 * i)));
    for (let k = 0; k <= i; k++) {
      const at = entry(vectors, k);
      store<f64>(at, k < i ? get(rowRe, k) : 0, U);
      store<f64>(at, k < i && im ? get(rowIm, k) : 0, U + IM);
      store<f64>(at, 0, P);
      store<f64>(at, 0, P + IM);
    }
    for (let j = 0; j < i; j++) pass(n, j, re, im, vectors, ramp);
    prepareUpdate(i, vectors);
  }
  put(phases, 0, 1);
  put(phases, 1, 0);
  for (let at = address(phases, 2), end = address(phases, 2 * n); at < end; at += 16) {
    const real = get(at, -2) * get(at, 0) - get(at, -1) * get(at, 1);
    const imaginary = get(at, -2) * get(at, 1) + get(at, -1) * get(at, 0);
    const length = sqrt(real * real + imaginary * imaginary);
    put(at, 0, real / length);
    put(at, 1, imaginary / length);
  }
  return scale;
}
