import { ARRAY } from './layout';

function step(sum: v128, square: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(sum, square), f64x2.splat(coefficient));
}

/**
 * Turns two arrays, of phases in turns and of sizes, into real and imaginary parts. It sums the Taylor series of half
 * the reduced angle and then doubles it, which is good to 1e-15.
 */
export function toCartesian(wave: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const turns = v128.load(wave + at);
    const x = f64x2.mul(f64x2.sub(turns, f64x2.nearest(turns)), f64x2.splat(Math.PI));
    const square = f64x2.mul(x, x);
    let s = f64x2.splat(-1 / 121645100408832000.0);
    let c = f64x2.splat(1 / 2432902008176640000.0);
    c = step(c, square, -1 / 6402373705728000.0);
    s = step(s, square, 1 / 355687428096000.0);
    c = step(c, square, 1 / 20922789888000.0);
    s = step(s, square, -1 / 1307674368000.0);
    c = step(c, square, -1 / 87178291200.0);
    s = step(s, square, 1 / 6227020800.0);
    c = step(c, square, 1 / 479001600.0);
    s = step(s, square, -1 / 39916800.0);
    c = step(c, square, -1 / 3628800.0);
    s = step(s, square, 1 / 362880.0);
    c = step(c, square, 1 / 40320.0);
    s = step(s, square, -1 / 5040.0);
    c = step(c, square, -1 / 720.0);
    s = step(s, square, 1 / 120.0);
    c = step(c, square, 1 / 24.0);
    s = step(s, square, -1 / 6.0);
    c = step(c, square, -1 / 2.0);
    s = f64x2.mul(step(s, square, 1), x);
    c = step(c, square, 1);
    const size = v128.load(wave + at, ARRAY);
    v128.store(wave + at, f64x2.mul(size, f64x2.mul(f64x2.sub(c, s), f64x2.add(c, s))));
    v128.store(wave + at, f64x2.mul(size, f64x2.mul(f64x2.add(s, s), c)), ARRAY);
  }
}
