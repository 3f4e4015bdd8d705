import { type Complex, complex, div } from '../complex.ts';
import { InputError } from '../errors.ts';
import { asScattered, type MeasuredField } from '../fields/scattered.ts';
import { rounded } from '../units.ts';

/** One probe of an arch at one frequency. */
export interface ProbeGains {
  /** Its θ; negative on the far side of an arch with two, which takes the samples from φ = 180° on. */
  readonly thetaDeg: number;
  /** Where an arch is tilted: the probe takes every sample from `thetaDeg` to this one. */
  readonly thetaToDeg?: number;
  /** What its θ port and its φ port read, over what they should. */
  readonly gains: readonly [Complex, Complex];
}

/** A logged angle may be this far from its probe's. */
const SLACK_DEG = 0.25;

function distanceTo({ thetaDeg, thetaToDeg = thetaDeg }: ProbeGains, angleDeg: number): number {
  return Math.max(0, Math.min(thetaDeg, thetaToDeg) - angleDeg, angleDeg - Math.max(thetaDeg, thetaToDeg));
}

/** The scan with each port of each sample divided by the gain of the probe that took it. */
export function calibrateProbes<T extends MeasuredField>(near: T, probes: readonly ProbeGains[]): T {
  const { thetaDeg, phiDeg } = asScattered(near);
  const twoSides = probes.some((probe) => Math.max(probe.thetaDeg, probe.thetaToDeg ?? -1) < 0);
  const found = new Map<number, ProbeGains>();
  const probeAt = (angle: number): ProbeGains => {
    const probe =
      found.get(angle) ?? probes.reduce((a, b) => (distanceTo(b, angle) < distanceTo(a, angle) ? b : a), probes[0]);
    if (!(probe && distanceTo(probe, angle) <= SLACK_DEG)) {
      throw new InputError(
        `the probes' calibration has none at θ = ${rounded(angle, 6)}°, where the scan has samples: add that probe, or if a tilted arch took them, the span of each probe as theta_deg and theta_to_deg`,
      );
    }
    found.set(angle, probe);
    return probe;
  };
  const values = new Float64Array(near.values.length);
  for (const [sample, theta] of thetaDeg.entries()) {
    const isFar = twoSides && (phiDeg[sample] + SLACK_DEG) % 360 >= 180;
    for (const [port, gain] of probeAt(isFar ? -theta : theta).gains.entries()) {
      const at = 4 * sample + 2 * port;
      const { re, im } = div(complex(near.values[at], near.values[at + 1]), gain);
      values[at] = re;
      values[at + 1] = im;
    }
  }
  return { ...near, values };
}
