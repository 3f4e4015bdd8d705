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
 * and n(n+1)·j_n/x for each n from 0 of each point.
 */
export function sourceWaves(
  count: i32,
  source: usize,
  weights: usize,
  order: i32,
  width: i32,
  radial: usize,
  a: usize,
  b: usize,
  p: usize,
  waves: usize,
): void {
  const rowBytes = (count as usize) << 3;
  for (let column = 0; column < count; column++, source = address(source, LENGTH)) {
    const point = get(source, POINT) as i32;
    const across = get(source, ACROSS) !== 0;
    const magnetic = get(source, MAGNETIC) !== 0;
    const weight = get(weights, column);
    const alongTheta = across ? weight : weight * get(source, ALONG_THETA);
    const alongR = across ? 0 : weight * get(source, ALONG_R);
    const sign: f64 = magnetic ? -1 : 1;
    const own = across ? b : a;
    const other = across ? a : b;
    let te = address(waves, column + (magnetic ? width * count : 0));
    let tm = address(waves, column + (magnetic ? 0 : width * count));
    let bessel = address(radial, 3 * (point * (order + 1) + order - width + 1));
    for (let at = point * width, end = at + width; at < end; at++, bessel += 24, te += rowBytes, tm += rowBytes) {
      const radialPart = get(bessel, 2) * get(p, at) * alongR;
      store<f64>(te, aboveUnderflow(get(bessel, 0) * get(own, at) * alongTheta));
      store<f64>(tm, aboveUnderflow(sign * (get(bessel, 1) * get(other, at) * alongTheta + radialPart)));
    }
  }
}
