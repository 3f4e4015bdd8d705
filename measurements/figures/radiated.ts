import { complex } from '../../core/complex.ts';
import type { Probe } from '../../core/fields/probe.ts';
import { withSouthPole } from '../../core/fields/south-pole.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { BoundedPattern, figureGrid } from '../../core/metrics/figures/bounded-pattern.ts';
import { type Bounded, mapBounded, reaching } from '../../core/metrics/figures/figure.ts';
import { partialPower } from '../../core/metrics/figures/one-antenna.ts';
import { outlineOf } from '../../core/truncation/outline.ts';
import type { Reconstruction, ReconstructOptions } from '../../core/truncation/reconstruction.ts';
import { prepareScan } from '../../core/truncation/scan.ts';
import { zeroPadding } from '../../core/truncation/zero-padding.ts';
import { powerDb } from '../../core/units.ts';
import { powerByOrder } from '../../core/waves/expansion.ts';

export const isMetal = (floor?: Ground): boolean => floor?.base === 'pec' && floor.layers.length === 0;

/** ∫|F|² dΩ / 4π in dB by the pattern's own bars: in free space, or over the floor that it was measured over. */
export function patternLevel(reconstruction: Reconstruction, floor?: Ground): Bounded {
  const grid = figureGrid(reconstruction.waves.order);
  const far = reconstruction.pattern({ ground: floor, grid });
  return partialPower(new BoundedPattern({ ...far, total95: undefined }, grid.stepDeg));
}

/** ∮|F|² dΩ of a scan that lacks only the south pole, as an arch's does. It needs no hull, whose size moves a fit's by 0.1 dB. */
function wholePower({ near, vehicleBox }: Reconstruction, probe?: Probe): number | undefined {
  if (!near || withSouthPole(near) === near) return undefined;
  // The fitted samples have the probe's leakage taken out.
  const scan = prepareScan(near, probe && { ...probe, leakage: complex(0) });
  return powerByOrder(zeroPadding(scan, outlineOf(vehicleBox), {}).waves).reduce((sum, each) => sum + each);
}

const meanDb = (power: number): number => powerDb(power / (4 * Math.PI));

/**
 * ∮|F|² dΩ / 4π in free space, in dB, the hidden power included. A metal floor hides half of the free-space pattern, so a
 * fit reads it about 1 dB low. But such a floor absorbs nothing and changes the match little, so the power above it is the
 * better estimate.
 */
export function radiatedLevel(
  reconstruction: Reconstruction,
  { floor, probe }: Pick<ReconstructOptions, 'floor' | 'probe'> = {},
): Bounded {
  const { power, interval } = reconstruction.radiated();
  const free = interval ? mapBounded({ value: power, interval95: interval }, meanDb) : patternLevel(reconstruction);
  if (floor) return isMetal(floor) ? reaching(patternLevel(reconstruction, floor), free) : free;
  const whole = wholePower(reconstruction, probe);
  return whole === undefined ? free : reaching({ ...free, value: meanDb(whole) }, free);
}
