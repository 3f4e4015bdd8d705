import type { NearField } from '../../core/fields/field.ts';
import type { Arch } from '../../emulator/arch.ts';
import type { ImpairmentKey } from '../../emulator/impairments/impairments.ts';

const OF_THE_WHOLE: readonly ImpairmentKey[] = [
  'rangeRadius',
  'turntableZero',
  'vehicleOffset',
  'rideHeight',
  'absorberReflectivity',
  'probePattern',
  'vehicleTilt',
];
const OF_EACH_PROBE: readonly ImpairmentKey[] = [
  'gainMismatch',
  'phaseMismatch',
  'deadProbes',
  'probePosition',
  'probeRadius',
  'probePolarisation',
  'probeAlignment',
  'leakage',
];

/** Whether a fault is the same all the way round, so that it adds no harmonics in φ to those of the vehicle. */
export function isSmoothInPhi(key: ImpairmentKey, arch: Arch | undefined): boolean {
  return OF_THE_WHOLE.includes(key) || (OF_EACH_PROBE.includes(key) && arch?.sides !== 2);
}

/** The scan on the fewest of its columns that carry every order up to `order`, and that two sides can share. */
export function thinned(near: NearField, order: number): NearField {
  const { thetaDeg, phiDeg } = near.grid;
  let stride = Math.floor(phiDeg.length / (2 * order + 2));
  while (stride > 1 && phiDeg.length % (2 * stride)) stride--;
  if (stride < 2) return near;
  const values = new Float64Array(near.values.length / stride).map(
    (_, at) => near.values[4 * stride * (at >> 2) + (at & 3)],
  );
  return { ...near, grid: { thetaDeg, phiDeg: phiDeg.filter((_, column) => column % stride === 0) }, values };
}
