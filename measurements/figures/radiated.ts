import type { Ground } from '../../core/grounds/ground.ts';
import { BoundedPattern, figureGrid } from '../../core/metrics/figures/bounded-pattern.ts';
import { type Bounded, mapBounded, reaching } from '../../core/metrics/figures/figure.ts';
import { partialPower } from '../../core/metrics/figures/one-antenna.ts';
import type { Reconstruction } from '../../core/truncation/reconstruction.ts';
import { powerDb } from '../../core/units.ts';

export const isMetal = (floor?: Ground): boolean => floor?.base === 'pec' && floor.layers.length === 0;

/** ∫|F|² dΩ / 4π in dB by the pattern's own bars: in free space, or over the floor that it was measured over. */
export function patternLevel(reconstruction: Reconstruction, floor?: Ground): Bounded {
  const grid = figureGrid(reconstruction.waves.order);
  const far = reconstruction.pattern({ ground: floor, grid });
  return partialPower(new BoundedPattern({ ...far, total95: undefined }, grid.stepDeg));
}

/**
 * ∮|F|² dΩ / 4π in free space, in dB, the hidden power included. A metal floor hides half of the free-space pattern, so a
 * fit reads it about 1 dB low. But such a floor absorbs nothing and changes the match little, so the power above it is the
 * better estimate.
 */
export function radiatedLevel(reconstruction: Reconstruction, floor?: Ground): Bounded {
  const { power, interval } = reconstruction.radiated();
  const free = interval
    ? mapBounded({ value: power, interval95: interval }, (each) => powerDb(each / (4 * Math.PI)))
    : patternLevel(reconstruction);
  return isMetal(floor) ? reaching(patternLevel(reconstruction, floor), free) : free;
}
