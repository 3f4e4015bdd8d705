import { Z0 } from '../../core/constants.ts';
import type { Warning } from '../../core/errors.ts';
import type { Box } from '../../core/fields/box.ts';
import type { NearField } from '../../core/fields/field.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { BoundedPattern, figureGrid } from '../../core/metrics/figures/bounded-pattern.ts';
import { type Bounded, mapBounded, negated } from '../../core/metrics/figures/figure.ts';
import { partialPower, peakLevel } from '../../core/metrics/figures/one-antenna.ts';
import type { ReconstructOptions } from '../../core/truncation/reconstruction.ts';
import { powerDb } from '../../core/units.ts';
import type { ReferenceQuantity } from '../../formats/reference-table.ts';
import { fitScan } from '../fit-scan.ts';
import { radiatedLevel } from './radiated.ts';
import { doubtAbout } from './trust.ts';

/** The power for which a field that was calibrated by substitution is given. */
export const SUBSTITUTED_POWER_W = 1;

/** What takes |F|² in dB, with F in volts, to realised gain in dBi: 4π / (2·Z0·P). */
export const gainOffsetDb = (inputPowerW: number): number => powerDb((2 * Math.PI) / (Z0 * inputPowerW));

/** What is known of a reference antenna at the frequency of its scan. */
export interface KnownReference {
  readonly quantity: ReferenceQuantity;
  readonly levelDb: number;
  readonly box?: Box;
}

export interface Substitution {
  readonly correctionDb: Bounded;
  /** Why nothing may be decided from it. */
  readonly doubt?: string;
  readonly warnings: readonly Warning[];
}

/**
 * What takes the range's readings to V/m for 1 W offered, in dB, from the scan of a reference antenna.
 *
 * A metal floor absorbs nothing, so all that the reference radiates is above it, however near it stands. Anywhere else
 * its efficiency and gain are those of its free-space pattern, with what the scan did not see.
 */
export async function substitute(
  near: NearField,
  { quantity, levelDb, box }: KnownReference,
  { floor, wheelsZ, probe }: Pick<ReconstructOptions, 'floor' | 'wheelsZ' | 'probe'>,
): Promise<Substitution> {
  const { reconstruction, ...fitted } = await fitScan(near, {
    floor,
    probe,
    vehicleBox: box,
    ...(floor && { wheelsZ }),
  });
  const grid = figureGrid(reconstruction.waves.order);
  const patternOver = (over?: Ground): BoundedPattern =>
    new BoundedPattern({ ...reconstruction.pattern({ ground: over, grid }), total95: undefined }, grid.stepDeg);
  const onMetal = floor?.base === 'pec' && floor.layers.length === 0;
  const read =
    quantity === 'gain'
      ? peakLevel(patternOver())
      : onMetal
        ? partialPower(patternOver(floor))
        : radiatedLevel(reconstruction);
  const warnings = fitted.warnings.filter(({ code }) => code !== 'box-chosen');
  if (floor && !(onMetal && quantity === 'efficiency')) {
    const advice = onMetal ? '; its efficiency would need no such step' : '';
    const message = `it was scanned over ${floor.name}, which had to be taken out, so its ${quantity} is taken as that in free space and it must have stood clear of the floor${advice}`;
    warnings.push({ code: 'reference-over-floor', message });
  }
  const correctionDb = mapBounded(negated(read), (db) => db + levelDb - gainOffsetDb(SUBSTITUTED_POWER_W));
  return { correctionDb, doubt: doubtAbout({ reconstruction, warnings }), warnings };
}
