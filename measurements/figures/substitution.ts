import { Z0 } from '../../core/constants.ts';
import type { Box } from '../../core/fields/box.ts';
import type { MeasuredField } from '../../core/fields/scattered.ts';
import { type Bounded, mapBounded, negated } from '../../core/metrics/figures/figure.ts';
import { powerDb } from '../../core/units.ts';
import type { ReferenceQuantity } from '../../formats/reference-table.ts';
import { isMetal } from './radiated.ts';
import type { Range, ReferenceLevel } from './reference-level.ts';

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

export interface Substitution extends Omit<ReferenceLevel, 'read'> {
  /** What takes the range's readings to V/m for 1 W offered. */
  readonly correctionDb: Bounded;
}

/** Finds the range's gain from the scan of a reference antenna. */
export async function substitute(
  near: MeasuredField,
  { quantity, levelDb, box }: KnownReference,
  { floor, wheelsZ, probe, probeGains }: Range,
): Promise<Substitution> {
  const { referenceLevel } = await import('./reference-level.ts');
  const { read, doubt, ...found } = await referenceLevel(near, quantity, box, {
    floor,
    probe,
    probeGains,
    ...(floor && { wheelsZ }),
  });
  const warnings = [...found.warnings];
  if (floor && !(isMetal(floor) && quantity === 'efficiency')) {
    const advice = isMetal(floor) ? '; its efficiency would need no such step' : '';
    const message = `it was scanned over ${floor.name}, which had to be taken out, so its ${quantity} is taken as that in free space and it must have stood clear of the floor${advice}`;
    warnings.push({ code: 'reference-over-floor', message });
  }
  const correctionDb = mapBounded(negated(read), (db) => db + levelDb - gainOffsetDb(SUBSTITUTED_POWER_W));
  return { correctionDb, doubt, warnings };
}
