// A line of a spectrum holds one m at θ = 0, π/L, …, π. Carried on over the pole it is even in θ if m is odd, and odd
// if m is even; so one line of each kind can share a circle of 2L cells. See core/waves/quadrature.ts.
import { add, firsts, mul, SAMPLE, seconds, sub } from './vector';

function storeCell(cell: usize, theta: v128, phi: v128): void {
  v128.store(cell, firsts(theta, phi));
  v128.store(cell, seconds(theta, phi), 16);
}

/** `slots` has 2L + 1 entries, the last like the first. The odd line's samples at the poles are set to zero. */
export function joinMeridians(steps: usize, even: usize, odd: usize, cells: usize, slots: usize): void {
  for (let part: usize = 0; part < SAMPLE; part += 16) {
    v128.store(odd + part, f64x2.splat(0));
    v128.store(odd + part + SAMPLE * steps, f64x2.splat(0));
  }
  for (let i: usize = 0; i <= steps; i++) {
    const evenTheta = v128.load(even + SAMPLE * i);
    const evenPhi = v128.load(even + SAMPLE * i, 16);
    const oddTheta = v128.load(odd + SAMPLE * i);
    const oddPhi = v128.load(odd + SAMPLE * i, 16);
    const front = cells + load<u32>(slots + 4 * i);
    const back = cells + load<u32>(slots + 4 * (2 * steps - i));
    inline.always(storeCell(front, add(evenTheta, oddTheta), add(evenPhi, oddPhi)));
    inline.always(storeCell(back, sub(evenTheta, oddTheta), sub(evenPhi, oddPhi)));
  }
}

/** The sample at `to` times the first of two weights, plus the cell (re, im) times the second. */
function blend(to: usize, re: v128, im: v128, weights: usize): void {
  const own = v128.load64_splat(weights);
  const other = v128.load64_splat(weights, 8);
  v128.store(to, add(mul(own, v128.load(to)), mul(other, firsts(re, im))));
  v128.store(to, add(mul(own, v128.load(to, 16)), mul(other, seconds(re, im))), 16);
}

/** Blends twice the even and the odd part of the circle into their lines, with two weights for each θ. */
export function splitMeridians(
  steps: usize,
  even: usize,
  odd: usize,
  cells: usize,
  slots: usize,
  weights: usize,
): void {
  for (let i: usize = 0; i <= steps; i++) {
    const front = cells + load<u32>(slots + 4 * i);
    const back = cells + load<u32>(slots + 4 * (2 * steps - i));
    const frontRe = v128.load(front);
    const frontIm = v128.load(front, 16);
    const backRe = v128.load(back);
    const backIm = v128.load(back, 16);
    inline.always(blend(even + SAMPLE * i, add(frontRe, backRe), add(frontIm, backIm), weights + 16 * i));
    inline.always(blend(odd + SAMPLE * i, sub(frontRe, backRe), sub(frontIm, backIm), weights + 16 * i));
  }
}
