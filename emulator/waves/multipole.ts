import { mul, polar } from '../../core/complex.ts';
import { modeIndex, type SphericalWaves } from '../../core/waves/expansion.ts';
import type { Points, Vectors } from '../dipole-kernel.ts';
import type { Multipole } from '../emitters.ts';

/** Numbers for each order n in `radial`: the complex factors of TE, of tangential TM and of radial TM. */
const RADIAL_LENGTH = 6;
const TERM_LENGTH = 11;

/** With w = x·h_n(x)/j^(n+1) and x = kr, the factors are w/r, j·w′/r and j·n(n+1)·w/(x·r). */
function outgoingFactors(order: number, k: number, r: number, radial: Float64Array): void {
  const x = k * r;
  let beforeRe = Math.cos(x) / r;
  let beforeIm = -Math.sin(x) / r;
  let re = beforeRe + beforeIm / x;
  let im = beforeIm - beforeRe / x;
  for (let n = 1; n <= order; n++) {
    const at = RADIAL_LENGTH * n;
    radial[at] = re;
    radial[at + 1] = im;
    radial[at + 2] = beforeRe + (n * im) / x;
    radial[at + 3] = beforeIm - (n * re) / x;
    radial[at + 4] = (-n * (n + 1) * im) / x;
    radial[at + 5] = (n * (n + 1) * re) / x;
    const nextRe = beforeRe + ((2 * n + 1) * im) / x;
    const nextIm = beforeIm - ((2 * n + 1) * re) / x;
    beforeRe = re;
    beforeIm = im;
    re = nextRe;
    im = nextIm;
  }
}

/** The modes in the order of use, m outermost: three constants of the recurrence, then te and tm for +m and −m. */
function termsOf({ order, te, tm }: SphericalWaves): Float64Array {
  const terms = new Float64Array((TERM_LENGTH * order * (order + 3)) / 2);
  let at = 0;
  for (let m = 0; m <= order; m++) {
    for (let n = Math.max(1, m); n <= order; n++, at += TERM_LENGTH) {
      // m = 0 runs on the functions of m = 1: dP(n,0)/dθ = −√(n(n+1))·P(n,1).
      const q = Math.max(1, m);
      const link = (degree: number): number => Math.sqrt((degree * degree - q * q) / (4 * degree * degree - 1));
      terms.set([1 / link(n + 1), link(n), (2 * n + 1) * link(n)], at);
      const norm = 1 / Math.sqrt(2 * Math.PI * n * (n + 1));
      for (const [i, index] of [modeIndex(n, m), ...(m ? [modeIndex(n, -m)] : [])].entries()) {
        terms.set([norm * te[index], norm * te[index + 1], norm * tm[index], norm * tm[index + 1]], at + 3 + 4 * i);
      }
    }
  }
  return terms;
}

/**
 * The sum of core/waves/expansion.ts over n, with its radial part. For each m from −order up it writes Er, Eθ and Eφ,
 * each as real and imaginary part.
 */
function sumOverOrders(
  order: number,
  terms: Float64Array,
  cos: number,
  sin: number,
  radial: Float64Array,
  sums: Float64Array,
): void {
  // P(m,m)/sinθ, which is finite at the poles.
  let sectoral = Math.sqrt(3) / 2;
  let first = 0;
  for (let m = 0; m <= order; m++) {
    if (m > 1) sectoral *= sin * Math.sqrt((2 * m + 1) / (2 * m));
    const lowest = Math.max(1, m);
    for (let side = 0; side < (m ? 2 : 1); side++) {
      const signedM = side ? -m : m;
      let before = 0;
      let now = sectoral;
      let rRe = 0;
      let rIm = 0;
      let thetaRe = 0;
      let thetaIm = 0;
      let phiRe = 0;
      let phiIm = 0;
      for (let n = lowest, at = first; n <= order; n++, at += TERM_LENGTH) {
        const slope = n * cos * now - terms[at + 2] * before;
        const a = signedM * now;
        const b = m ? slope : -Math.sqrt(n * (n + 1)) * sin * now;
        // Legendre's equation gives P(n,0) from P(n,1) and its slope.
        const p = m ? sin * now : (slope + cos * now) / Math.sqrt(n * (n + 1));
        const c = at + 3 + 4 * side;
        const f = RADIAL_LENGTH * n;
        const teRe = terms[c] * radial[f] - terms[c + 1] * radial[f + 1];
        const teIm = terms[c] * radial[f + 1] + terms[c + 1] * radial[f];
        const tmRe = terms[c + 2] * radial[f + 2] - terms[c + 3] * radial[f + 3];
        const tmIm = terms[c + 2] * radial[f + 3] + terms[c + 3] * radial[f + 2];
        rRe += p * (terms[c + 2] * radial[f + 4] - terms[c + 3] * radial[f + 5]);
        rIm += p * (terms[c + 2] * radial[f + 5] + terms[c + 3] * radial[f + 4]);
        thetaRe += b * tmRe - a * teIm;
        thetaIm += b * tmIm + a * teRe;
        phiRe -= b * teRe + a * tmIm;
        phiIm -= b * teIm - a * tmRe;
        const next = (cos * now - terms[at + 1] * before) * terms[at];
        before = now;
        now = next;
      }
      const to = 6 * (order + signedM);
      sums[to] = rRe;
      sums[to + 1] = rIm;
      sums[to + 2] = thetaRe;
      sums[to + 3] = thetaIm;
      sums[to + 4] = phiRe;
      sums[to + 5] = phiIm;
    }
    first += TERM_LENGTH * (order - lowest + 1);
  }
}

/** Σ sums(m)·exp(jmφ), by Horner's rule. */
function sumOverAzimuth(order: number, sums: Float64Array, phi: number, e: Float64Array): void {
  const [cos, sin] = [Math.cos(phi), Math.sin(phi)];
  const [backRe, backIm] = [Math.cos(order * phi), -Math.sin(order * phi)];
  for (let part = 0; part < 6; part += 2) {
    let re = 0;
    let im = 0;
    for (let at = 12 * order + part; at >= 0; at -= 6) {
      const next = re * cos - im * sin + sums[at];
      im = re * sin + im * cos + sums[at + 1];
      re = next;
    }
    e[part] = re * backRe - im * backIm;
    e[part + 1] = re * backIm + im * backRe;
  }
}

/** Adds the multipole's E at points (`near`), or its far field in directions (`far`). */
export function addMultipoleField(
  { waves, position, frame, weight }: Multipole,
  k: number,
  points: Points,
  field: Vectors,
  zone: 'near' | 'far',
): void {
  const count = points.length / 3;
  const terms = termsOf(waves);
  const sums = new Float64Array(6 * (2 * waves.order + 1));
  let [lastR, lastCos, lastSin] = [0, 0, 0];
  const radial = new Float64Array(RADIAL_LENGTH * (waves.order + 1));
  for (let n = 1; n <= waves.order; n++) radial.set([1, 0, 1, 0], RADIAL_LENGTH * n);
  const e = new Float64Array(6);
  const centre = zone === 'near' ? position : [0, 0, 0];
  const [u, v, w] = frame;
  for (let i = 0; i < count; i++) {
    const dx = points[i] - centre[0];
    const dy = points[count + i] - centre[1];
    const dz = points[2 * count + i] - centre[2];
    const x = u[0] * dx + u[1] * dy + u[2] * dz;
    const y = v[0] * dx + v[1] * dy + v[2] * dz;
    const z = w[0] * dx + w[1] * dy + w[2] * dz;
    const r = Math.sqrt(x * x + y * y + z * z);
    const cos = z / r;
    const sin = Math.sqrt(x * x + y * y) / r;
    const phi = Math.atan2(y, x);
    // Points on a circle about the source's own axis share all but the last sum.
    if (Math.abs(lastR / r - 1) + Math.abs(cos - lastCos) + Math.abs(sin - lastSin) > 1e-14) {
      if (zone === 'near') outgoingFactors(waves.order, k, r, radial);
      sumOverOrders(waves.order, terms, cos, sin, radial, sums);
      [lastR, lastCos, lastSin] = [r, cos, sin];
    }
    sumOverAzimuth(waves.order, sums, phi, e);
    const { re, im } =
      zone === 'near' ? weight : mul(weight, polar(1, k * (dx * position[0] + dy * position[1] + dz * position[2])));
    const cosPhi = Math.cos(phi);
    const sinPhi = Math.sin(phi);
    for (let axis = 0; axis < 3; axis++) {
      const outward = u[axis] * cosPhi + v[axis] * sinPhi;
      const alongR = sin * outward + cos * w[axis];
      const alongTheta = cos * outward - sin * w[axis];
      const alongPhi = v[axis] * cosPhi - u[axis] * sinPhi;
      const partRe = alongR * e[0] + alongTheta * e[2] + alongPhi * e[4];
      const partIm = alongR * e[1] + alongTheta * e[3] + alongPhi * e[5];
      field[2 * axis * count + i] += re * partRe - im * partIm;
      field[(2 * axis + 1) * count + i] += re * partIm + im * partRe;
    }
  }
}
