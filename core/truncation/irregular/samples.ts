import { abs, complex, div, mul, scale, sub } from '../../complex.ts';
import { DEG } from '../../constants.ts';
import { InputError } from '../../errors.ts';
import { IDEAL_PROBE, type Probe, withLeakage } from '../../fields/probe.ts';
import { asScattered, type MeasuredField, type ScatteredNearField } from '../../fields/scattered.ts';
import { rounded } from '../../units.ts';
import { type Layout, layoutOf } from './layout.ts';
import { spanOf } from './radii.ts';

/** Samples whose ports do not leak, and how they were taken. */
export interface Samples {
  readonly near: ScatteredNearField;
  readonly layout: Layout;
  readonly probe: Probe;
  /** The distance of the nearest from the centre. */
  readonly innerM: number;
}

const LEAST_SAMPLES = 24;

/** The samples, each with its own angles, unless they make no sense. */
export function checkedSamples(measured: MeasuredField): ScatteredNearField {
  const near = asScattered(measured);
  const { kind, frequencyHz, radiusM, thetaDeg, phiDeg, radiiM, values } = near;
  if (kind !== 'near-field') throw new InputError('this is a far field already: only a near field is transformed');
  if (!(frequencyHz > 0 && Number.isFinite(frequencyHz))) throw new InputError('the near field has no frequency');
  if (!(radiusM > 0 && Number.isFinite(radiusM))) throw new InputError('the near field has no radius');
  const count = thetaDeg.length;
  if (phiDeg.length !== count || values.length !== 4 * count || (radiiM && radiiM.length !== count)) {
    throw new InputError(
      `each of the near field's ${count} values of θ needs one φ, four numbers, and one radius or none`,
    );
  }
  if (count < LEAST_SAMPLES)
    throw new InputError(`a transform needs at least ${LEAST_SAMPLES} samples, and this scan has ${count}`);
  for (let sample = 0; sample < count; sample++) {
    const [theta, phi, radius] = [thetaDeg[sample], phiDeg[sample], radiiM?.[sample] ?? radiusM];
    if (theta >= 0 && theta <= 180 && phi >= 0 && phi <= 360 && radius > 0 && radius < Number.POSITIVE_INFINITY)
      continue;
    throw new InputError(
      `sample ${sample + 1} lies at θ = ${theta}°, φ = ${phi}° and ${radius} m: θ must be within 0–180°, φ within 0–360°, and the radius more than 0`,
    );
  }
  const at = values.findIndex((value) => !(Math.abs(value) < 1e60));
  if (at < 0) return near;
  throw new InputError(
    `the sample at θ = ${thetaDeg[at >> 2]}°, φ = ${phiDeg[at >> 2]}° is ${values[at]}, which is no field strength`,
  );
}

/** Refuses a sample under a floor at `floorZ`, by more than a logged position may be off. */
function checkAboveFloor({ thetaDeg, radiiM, radiusM }: ScatteredNearField, floorZ: number): void {
  const under = thetaDeg.findIndex(
    (theta, i) => (radiiM?.[i] ?? radiusM) * Math.cos(theta * DEG) < floorZ - 0.01 * radiusM,
  );
  if (under < 0) return;
  throw new InputError(
    `the sample at θ = ${rounded(thetaDeg[under], 6)}° would be under a floor at z = ${rounded(floorZ)} m: check the height of the wheels, and that this was measured over a reflecting floor`,
  );
}

/** `floorZ` keeps the layout's rows above a floor. */
export function samplesOf(near: ScatteredNearField, probe: Probe = IDEAL_PROBE, floorZ?: number): Samples {
  if (floorZ !== undefined) checkAboveFloor(near, floorZ);
  const { leakage } = probe;
  if (!(abs(leakage) < 0.9)) throw new InputError("the probe's ports leak too much into each other to be told apart");
  const { re, im } = div(complex(1), sub(complex(1), mul(leakage, leakage)));
  const parted = withLeakage(near.values, scale(leakage, -1));
  const values = abs(leakage) ? parted.map((part, at) => re * part + (at & 1 ? im : -im) * parted[at ^ 1]) : parted;
  const lastDeg = floorZ === undefined ? 180 : Math.acos(Math.max(-1, floorZ / near.radiusM)) / DEG;
  return {
    near: { ...near, values },
    layout: layoutOf(near, lastDeg),
    probe: { ...probe, leakage: complex(0) },
    innerM: near.radiiM ? spanOf(near.radiiM)[0] : near.radiusM,
  };
}
