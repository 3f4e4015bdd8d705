import { BoundedPattern, figureGrid } from '../../core/metrics/figures/bounded-pattern.ts';
import type { Bounded } from '../../core/metrics/figures/figure.ts';
import { partialPower } from '../../core/metrics/figures/one-antenna.ts';
import type { Reconstruction } from '../../core/truncation/reconstruction.ts';

/** ∮|F|² dΩ / 4π in dB, the hidden power included. */
export function radiatedLevel(reconstruction: Reconstruction): Bounded {
  const grid = figureGrid(reconstruction.waves.order);
  return partialPower(new BoundedPattern(reconstruction.pattern({ grid }), grid.stepDeg));
}
