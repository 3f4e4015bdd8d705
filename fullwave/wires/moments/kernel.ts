// The field of the currents 1, sin ks and cos ks on straight thin wires. All but one integral is in closed form.
import type { Complex } from '../../../core/complex.ts';
import { Z0 } from '../../../core/constants.ts';
import type { Vector3 } from '../../../core/fields/box.ts';
import { dot, minus, unit } from '../../../core/fields/vectors.ts';
import { gaussLegendre } from '../../../core/truncation/quadrature.ts';
import { centreOf, lengthOf, type Segment } from '../model.ts';

/** Where a field is read, and along which unit vector. On a wire it is read one radius off the axis. */
export interface Observer {
  readonly at: Vector3;
  readonly along: Vector3;
  readonly radiusM: number;
}

/** Adds to `out` the field in V/m of each segment's three currents: real and imaginary parts, six numbers a segment. */
export type SegmentFields = (observer: Observer, out: Float64Array) => void;

/** Centre, direction, half the length, sin and cos of k times that, the radius of a tube, and that at each end. */
const STRIDE = 12;
const CLOSE_RULE = gaussLegendre(6);
/** In half lengths. From here on, the kernel's values and slopes at three points give its integral to 1e-6. */
const CLOSE = 6;

export const observerOn = (segment: Segment): Observer => ({
  at: centreOf(segment),
  along: unit(minus(segment.to, segment.from)),
  radiusM: segment.radiusM,
});

/** The extended kernel takes a wire for a tube, but not at a bend, a step in radius or a junction of several. */
function isTubeAt(end: number, segments: readonly Segment[], junction: readonly number[]): boolean {
  if (junction.length !== 2) return junction.length === 1;
  const [a, b] = [end, junction[0] + junction[1] - end].map((at) => observerOn(segments[at >> 1]));
  return Math.abs(dot(a.along, b.along)) > 1 - 1e-6 && Math.abs(a.radiusM / b.radiusM - 1) < 1e-6;
}

/** The segments as `addFields` takes them. With `junctions`, they have the extended kernel. */
export function packWires(
  segments: readonly Segment[],
  k: number,
  junctions?: readonly (readonly number[])[],
): Float64Array {
  return Float64Array.from(
    segments.flatMap((segment, i) => {
      const { at, along, radiusM } = observerOn(segment);
      const half = lengthOf(segment) / 2;
      const ends = [2 * i, 2 * i + 1].map((end) =>
        junctions && isTubeAt(end, segments, junctions[end]) ? radiusM : 0,
      );
      return [...at, ...along, half, Math.sin(k * half), Math.cos(k * half), junctions ? radiusM : 0, ...ends];
    }),
  );
}

/** ∫ exp(−jkR)/R dw with R² = w² + ρ². The first two odd powers of R are taken out. */
function closeIntegral(from: number, to: number, rho2: number, k: number): Complex {
  const odd = (w: number): number => {
    const log = Math.asinh(w / Math.sqrt(rho2));
    return log - ((k * k) / 4) * (w * Math.sqrt(w * w + rho2) + rho2 * log);
  };
  let [re, im] = [odd(to) - odd(from), 0];
  for (const { x, weight } of CLOSE_RULE) {
    const r = Math.sqrt((from + x * (to - from)) ** 2 + rho2);
    re += (weight * (to - from) * (Math.cos(k * r) - 1 + (k * r) ** 2 / 2)) / r;
    im -= (weight * (to - from) * Math.sin(k * r)) / r;
  }
  return { re, im };
}

/** Adds `factor` times the fields in free space, as `SegmentFields` describes. */
export function addFields(
  wires: Float64Array,
  k: number,
  observer: Observer,
  factor: Complex,
  out: Float64Array,
): void {
  const [[x, y, z], [tx, ty, tz]] = [observer.at, observer.along];
  // factor·Z0/(4πjk)
  const scaleRe = (factor.im * Z0) / (4 * Math.PI * k);
  const scaleIm = (-factor.re * Z0) / (4 * Math.PI * k);
  const sums = new Float64Array(6);
  for (let s = 0, o = 0; s < wires.length; s += STRIDE, o += 6) {
    const dx = x - wires[s];
    const dy = y - wires[s + 1];
    const dz = z - wires[s + 2];
    const half = wires[s + 6];
    const axial = dx * wires[s + 3] + dy * wires[s + 4] + dz * wires[s + 5];
    const parallel = tx * wires[s + 3] + ty * wires[s + 4] + tz * wires[s + 5];
    const outward = dx * tx + dy * ty + dz * tz - axial * parallel;
    const rho2 = Math.max(dx * dx + dy * dy + dz * dz - axial * axial + observer.radiusM ** 2, 1e-12 * axial * axial);
    for (let i = 0; i < 6; i++) sums[i] = 0;
    let integralRe = 0;
    let integralIm = 0;
    // Inside a tube, the two radii change places.
    const wide2 = Math.max(rho2, wires[s + 9] ** 2);
    const tube = Math.min(rho2, wires[s + 9] ** 2) / 4;
    for (let end = 0; end < 2; end++) {
      const sign = 2 * end - 1;
      const isTube = wires[s + 10 + end] > 0;
      const p2 = isTube ? wide2 : rho2;
      const w = sign * half - axial;
      const r = Math.sqrt(w * w + p2);
      const inverse2 = 1 / (w * w + p2);
      const kr = k * r;
      const gRe = Math.cos(kr) * r * inverse2;
      const gIm = -Math.sin(kr) * r * inverse2;
      // Each of these is a multiple of the kernel g: g1 = g′/R, then what goes with the current I and its slope.
      const g1Re = -inverse2;
      const g1Im = -kr * inverse2;
      const radial = outward / p2;
      let withSlopeRe = -parallel - radial * w;
      let withSlopeIm = 0;
      let withWaveRe = -withSlopeRe * w * g1Re + radial;
      let withWaveIm = -withSlopeRe * w * g1Im;
      let withFlatRe = (parallel * w - outward) * g1Re;
      let withFlatIm = (parallel * w - outward) * g1Im;
      if (isTube) {
        // The kernel averaged round the tube is g + a²/4·∇t²g; g2 = g1′/R and g3 = g2′/R, here times a²/4.
        const g2Re = tube * (3 - kr * kr) * inverse2 * inverse2;
        const g2Im = tube * 3 * kr * inverse2 * inverse2;
        const g3Re = tube * (6 * kr * kr - 15) * inverse2 * inverse2 * inverse2;
        const g3Im = tube * (kr * kr - 15) * kr * inverse2 * inverse2 * inverse2;
        const axialRe = parallel * w * (2 * g2Re + p2 * g3Re);
        const axialIm = parallel * w * (2 * g2Im + p2 * g3Im);
        withSlopeRe -= parallel * (2 * tube * g1Re + p2 * g2Re) + outward * w * g2Re;
        withSlopeIm -= parallel * (2 * tube * g1Im + p2 * g2Im) + outward * w * g2Im;
        withWaveRe += axialRe + outward * (g2Re + w * w * g3Re);
        withWaveIm += axialIm + outward * (g2Im + w * w * g3Im);
        withFlatRe += axialRe - outward * (4 * g2Re + p2 * g3Re) - parallel * k * k * tube * w * g1Re;
        withFlatIm += axialIm - outward * (4 * g2Im + p2 * g3Im) - parallel * k * k * tube * w * g1Im;
      }
      const sin = sign * wires[s + 7];
      const cos = wires[s + 8];
      const waveRe = sign * (withWaveRe * gRe - withWaveIm * gIm);
      const waveIm = sign * (withWaveRe * gIm + withWaveIm * gRe);
      const slopeRe = sign * k * (withSlopeRe * gRe - withSlopeIm * gIm);
      const slopeIm = sign * k * (withSlopeRe * gIm + withSlopeIm * gRe);
      sums[0] += sign * (withFlatRe * gRe - withFlatIm * gIm);
      sums[1] += sign * (withFlatRe * gIm + withFlatIm * gRe);
      sums[2] += sin * waveRe + cos * slopeRe;
      sums[3] += sin * waveIm + cos * slopeIm;
      sums[4] += cos * waveRe - sin * slopeRe;
      sums[5] += cos * waveIm - sin * slopeIm;
      const shareRe = 7 - sign * half * w * g1Re;
      const shareIm = -sign * half * w * g1Im;
      integralRe += shareRe * gRe - shareIm * gIm;
      integralIm += shareRe * gIm + shareIm * gRe;
    }
    const middle = Math.sqrt(axial * axial + wide2);
    if (middle < CLOSE * half || wide2 > rho2) {
      ({ re: integralRe, im: integralIm } = closeIntegral(-half - axial, half - axial, wide2, k));
    } else {
      integralRe = (half / 15) * (integralRe + (16 * Math.cos(k * middle)) / middle);
      integralIm = (half / 15) * (integralIm - (16 * Math.sin(k * middle)) / middle);
    }
    const weight = parallel * k * k * (1 - k * k * tube);
    sums[0] += weight * integralRe;
    sums[1] += weight * integralIm;
    for (let i = 0; i < 6; i += 2) {
      out[o + i] += scaleRe * sums[i] - scaleIm * sums[i + 1];
      out[o + i + 1] += scaleRe * sums[i + 1] + scaleIm * sums[i];
    }
  }
}
