import type { Ground, Medium } from '../../core/grounds/ground.ts';
import { seededRandom } from '../../core/random.ts';
import { rounded } from '../../core/units.ts';
import type { BudgetSpec, Spread } from '../schema/budget.ts';

export type GroundSpreads = Pick<BudgetSpec, 'permittivity' | 'conductivity'>;

const CONSTANTS = {
  permittivity: { label: 'Ground permittivity', least: 1, unit: '' },
  conductivity: { label: 'Ground conductivity', least: 0, unit: ' S/m' },
} as const;

const KEYS = ['permittivity', 'conductivity'] as const;

const topOf = ({ layers, base }: Ground): Medium | 'pec' => layers[0] ?? base;

const deviationOf = (spread: Spread, value: number): number =>
  typeof spread === 'number' ? spread : (Number.parseFloat(spread) / 100) * value;

/** Each spread that is set, in words. Bare metal has no constants to vary. */
export function describeSpreads(
  ground: Ground,
  spreads: GroundSpreads,
): { key: keyof GroundSpreads; label: string; value: string }[] {
  const top = topOf(ground);
  return KEYS.flatMap((key) => {
    const spread = spreads[key];
    if (spread === undefined || top === 'pec') return [];
    const { label, unit } = CONSTANTS[key];
    return [{ key, label, value: `${rounded(top[key])} ± ${rounded(deviationOf(spread, top[key]))}${unit} rms` }];
  });
}

/** The ground with its top material drawn from Gaussians, cut off where they would leave ε_r ≥ 1 and σ ≥ 0. */
export function drawGround(ground: Ground, spreads: GroundSpreads, seed: number): Ground {
  const top = topOf(ground);
  if (top === 'pec') return ground;
  const [permittivity, conductivity] = KEYS.map((key) => {
    const random = seededRandom(seed, key);
    const deviation = deviationOf(spreads[key] ?? 0, top[key]);
    for (;;) {
      const value = top[key] + deviation * random.normal();
      if (!(value < Math.min(top[key], CONSTANTS[key].least))) return value;
    }
  });
  const [first, ...rest] = ground.layers;
  return first
    ? { ...ground, layers: [{ ...first, permittivity, conductivity }, ...rest] }
    : { ...ground, base: { ...top, permittivity, conductivity } };
}
