// The loops of core/truncation/currents/source-waves.ts.
import { address, get, put } from '../memory';

// The numbers of one source. The two flags are 0 or 1.
const POINT = 0;
const ACROSS = 1;
const MAGNETIC = 2;
const ALONG_THETA = 3;
const ALONG_R = 4;
const AREA = 5;
const PHI = 6;
const LENGTH = 7;

/** How strongly each source feeds one m of one class: the root of its area, times its azimuthal factor. */
export function weighSources(count: i32, source: usize, m: i32, mirrorClass: i32, rings: bool, weights: usize): void {
  for (let i = 0; i < count; i++, source = address(source, LENGTH)) {
    const even = (get(source, ACROSS) !== get(source, MAGNETIC)) === (mirrorClass === 1);
    const angle = m * get(source, PHI);
    let factor: f64 = m > 0 || even ? 1 : 0;
    if (m > 0 && !rings) factor = Math.SQRT2 * (even ? Math.cos(angle) : Math.sin(angle));
    put(weights, i, factor * sqrt(get(source, AREA)));
  }
}

/** Products of numbers this small are subnormal, which slows a processor a hundredfold. */
function aboveUnderflow(value: f64): f64 {
  return abs(value) < 1e-40 ? 0 : value;
}

/**
 * The real brackets of the last `width` orders n: te of every n, then tm; one column a source. `radial` holds j_n, j′
 * and n(n+1)·j_n/x for each n from 0 of each point, and `sizes` the response's size for te and for tm of each n.
 */
export function sourceWaves(
  count: i32,
  sources: usize,
  weights: usize,
  order: i32,
  width: i32,
  radial: usize,
  sizes: usize,
  a: usize,
  b: usize,
  p: usize,
  waves: usize,
): void {
  for (let i = 0, n = order - width + 1; i < width; i++, n++) {
    const upper = address(waves, i * count);
    const lower = address(upper, width * count);
    for (let column = 0, source = sources; column < count; column++, source = address(source, LENGTH)) {
      const point = get(source, POINT) as i32;
      const at = point * width + i;
      const bessel = address(radial, 3 * (point * (order + 1) + n));
      const across = get(source, ACROSS) !== 0;
      const alongTheta = get(source, ALONG_THETA);
      const te = get(bessel, 0) * (across ? get(b, at) : get(a, at) * alongTheta);
      const tm = across
        ? get(bessel, 1) * get(a, at)
        : get(bessel, 1) * get(b, at) * alongTheta + get(bessel, 2) * get(p, at) * get(source, ALONG_R);
      const magnetic = get(source, MAGNETIC) !== 0;
      const weight = get(weights, column);
      put(upper, column, aboveUnderflow(weight * get(sizes, 2 * n) * (magnetic ? -tm : te)));
      put(lower, column, aboveUnderflow(weight * get(sizes, 2 * n + 1) * (magnetic ? te : tm)));
    }
  }
}
