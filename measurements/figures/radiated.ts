import { BoundedPattern, figureGrid } from '../../core/metrics/figures/bounded-pattern.ts';
import { type Bounded, mapBounded } from '../../core/metrics/figures/figure.ts';
import { partialPower } from '../../core/metrics/figures/one-antenna.ts';
import type { Reconstruction } from '../../core/truncation/reconstruction.ts';
import { powerDb } from '../../core/units.ts';

/** ∮|F|² dΩ / 4π in dB, the hidden power included. A power with no interval of its own gets that of the pattern's bars. */
export function radiatedLevel(reconstruction: Reconstruction): Bounded {
  const { power, interval } = reconstruction.radiated();
  if (interval) return mapBounded({ value: power, interval95: interval }, (each) => powerDb(each / (4 * Math.PI)));
  const grid = figureGrid(reconstruction.waves.order);
  return partialPower(new BoundedPattern(reconstruction.pattern({ grid }), grid.stepDeg));
}
