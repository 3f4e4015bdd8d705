import { InputError } from '../errors.ts';
import { modeIndex, type SphericalWaves, zeroWaves } from './expansion.ts';

/** One complex factor for each n and each kind of wave: the real part at 2n, the imaginary part after it. */
export interface RadialFactors {
  readonly te: Float64Array;
  readonly tm: Float64Array;
}

/** The factors grow like (2n/ekr)^n once n passes kr. One that would be larger than this is this. */
const OVERFLOW = 1e280;
/** A wave that decays by more than this on its way out radiates nothing. */
const EVANESCENT = 1e140;

/** What turns far-field coefficients into those of the tangential E at a radius, in 1/m. Always finite. */
export function radialFactors(order: number, k: number, radiusM: number): RadialFactors {
  const x = k * radiusM;
  if (!(k > 0 && radiusM > 0 && Number.isFinite(x))) {
    throw new InputError('a near field needs a frequency and a radius that are more than 0');
  }
  const [te, tm] = [0, 1].map(() => new Float64Array(2 * (order + 1)).fill(OVERFLOW));
  // u(n) = x·h/(r·j^(n+1)) obeys u(n+1) = u(n−1) − j·(2n+1)/x·u(n), which is stable upwards; u(−1) = u(0).
  let re = Math.cos(x) / radiusM;
  let im = -Math.sin(x) / radiusM;
  let belowRe = re;
  let belowIm = im;
  for (let n = 0; n <= order; n++) {
    const slopeRe = belowRe + (n / x) * im;
    const slopeIm = belowIm - (n / x) * re;
    if (!(Math.hypot(re, im, slopeRe, slopeIm) < OVERFLOW)) break;
    te[2 * n] = re;
    te[2 * n + 1] = im;
    tm[2 * n] = slopeRe;
    tm[2 * n + 1] = slopeIm;
    const step = (2 * n + 1) / x;
    const aboveRe = belowRe + step * im;
    const aboveIm = belowIm - step * re;
    belowRe = re;
    belowIm = im;
    re = aboveRe;
    im = aboveIm;
  }
  return { te, tm };
}

/** Each coefficient times the factor of its n. Refuses waves whose field would overflow. */
export function scaleByOrder(waves: SphericalWaves, factors: RadialFactors): SphericalWaves {
  const scaled = zeroWaves(waves.order, waves.frequencyHz);
  for (const kind of ['te', 'tm'] as const) {
    const [from, to] = [waves[kind], scaled[kind]];
    for (let n = 1; n <= waves.order; n++) {
      const [re, im] = [factors[kind][2 * n], factors[kind][2 * n + 1]];
      const largest = re === OVERFLOW ? 0 : EVANESCENT / Math.hypot(re, im);
      for (let at = modeIndex(n, -n), end = modeIndex(n, n); at <= end; at += 2) {
        if (Math.abs(from[at]) + Math.abs(from[at + 1]) > largest) {
          throw new InputError(`the field of the spherical waves of order ${n} overflows: the radius is too small`);
        }
        to[at] = from[at] * re - from[at + 1] * im;
        to[at + 1] = from[at] * im + from[at + 1] * re;
      }
    }
  }
  return scaled;
}

/** Each coefficient over the factor of its n. Orders that cannot radiate from that radius become zero. */
export function divideByOrder(waves: SphericalWaves, factors: RadialFactors): SphericalWaves {
  const invert = (factor: Float64Array): Float64Array => {
    const inverse = new Float64Array(factor.length);
    for (let at = 0; at < factor.length; at += 2) {
      const length = Math.hypot(factor[at], factor[at + 1]);
      if (length > EVANESCENT) continue;
      inverse[at] = factor[at] / length / length;
      inverse[at + 1] = -factor[at + 1] / length / length;
    }
    return inverse;
  };
  return scaleByOrder(waves, { te: invert(factors.te), tm: invert(factors.tm) });
}
