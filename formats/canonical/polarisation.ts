import { DEG } from '../../core/constants.ts';

// Each function works in place on two complex numbers, stored as Re, Im, Re, Im from `at`.

/** Ludwig-3 co and cross to Eθ and Eφ. With the file's own φ, a sample at negative θ comes out as continuous. */
export function fromLudwig3(pair: Float64Array, at: number, phiDeg: number): void {
  const cos = Math.cos(phiDeg * DEG);
  const sin = Math.sin(phiDeg * DEG);
  for (let part = at; part < at + 2; part++) {
    const co = pair[part];
    const cross = pair[part + 2];
    pair[part] = co * cos + cross * sin;
    pair[part + 2] = cross * cos - co * sin;
  }
}

/** Right = (a + j·b)/√2 and left = (a − j·b)/√2 to their linear pair a and b. */
export function fromCircular(pair: Float64Array, at: number): void {
  const rightRe = pair[at];
  const rightIm = pair[at + 1];
  const leftRe = pair[at + 2];
  const leftIm = pair[at + 3];
  pair[at] = (rightRe + leftRe) * Math.SQRT1_2;
  pair[at + 1] = (rightIm + leftIm) * Math.SQRT1_2;
  pair[at + 2] = (rightIm - leftIm) * Math.SQRT1_2;
  pair[at + 3] = (leftRe - rightRe) * Math.SQRT1_2;
}

/** Stores one complex number from its magnitude and phase. */
export function setPolar(pair: Float64Array, at: number, magnitude: number, phaseDeg: number): void {
  pair[at] = magnitude * Math.cos(phaseDeg * DEG);
  pair[at + 1] = magnitude * Math.sin(phaseDeg * DEG);
}

/** Ex, Ey and Ez, at the start of `parts`, to Eθ and Eφ. The radial part is dropped. */
export function fromCartesian(parts: Float64Array, thetaDeg: number, phiDeg: number): void {
  const [cos, sin] = [Math.cos(thetaDeg * DEG), Math.sin(thetaDeg * DEG)];
  fromLudwig3(parts, 0, phiDeg);
  for (const part of [0, 1]) parts[part] = cos * parts[part] - sin * parts[4 + part];
}
