import { ARRAY } from './layout';

// The Taylor coefficients of sin(πt)/t and cos(πt), highest first. A vector is quicker to load than to make.
const TERMS: usize = 11;
const SINE: usize = memory.data(11 * 16, 16);
const COSINE: usize = memory.data(11 * 16, 16);

function fillSeries(): void {
  let term = 1.0;
  for (let i: usize = 0; i < TERMS; i++) {
    v128.store(COSINE + 16 * (TERMS - 1 - i), f64x2.splat(term));
    term *= Math.PI / <f64>(2 * i + 1);
    v128.store(SINE + 16 * (TERMS - 1 - i), f64x2.splat(term));
    term *= -Math.PI / <f64>(2 * i + 2);
  }
}
fillSeries();

/** Two of Horner's steps, in a form that does not wait on the sum for the first. */
function twoSteps(sum: v128, square: v128, fourth: v128, at: usize): v128 {
  return f64x2.add(f64x2.mul(sum, fourth), f64x2.add(f64x2.mul(v128.load(at), square), v128.load(at, 16)));
}

/**
 * Turns two arrays, of phases in turns and of sizes, into real and imaginary parts. It sums the series for half the
 * reduced angle and then doubles it, which is good to 1e-15.
 */
export function toCartesian(wave: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const turns = v128.load(wave + at);
    const t = f64x2.sub(turns, f64x2.nearest(turns));
    const square = f64x2.mul(t, t);
    const fourth = f64x2.mul(square, square);
    let s = twoSteps(v128.load(SINE), square, fourth, SINE + 16);
    let c = twoSteps(v128.load(COSINE), square, fourth, COSINE + 16);
    s = twoSteps(s, square, fourth, SINE + 48);
    c = twoSteps(c, square, fourth, COSINE + 48);
    s = twoSteps(s, square, fourth, SINE + 80);
    c = twoSteps(c, square, fourth, COSINE + 80);
    s = twoSteps(s, square, fourth, SINE + 112);
    c = twoSteps(c, square, fourth, COSINE + 112);
    s = f64x2.mul(twoSteps(s, square, fourth, SINE + 144), t);
    c = twoSteps(c, square, fourth, COSINE + 144);
    const size = v128.load(wave + at, ARRAY);
    v128.store(wave + at, f64x2.mul(size, f64x2.mul(f64x2.sub(c, s), f64x2.add(c, s))));
    v128.store(wave + at, f64x2.mul(size, f64x2.mul(f64x2.add(s, s), c)), ARRAY);
  }
}
