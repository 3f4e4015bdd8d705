import { add, type Complex, complex, exp, mul, scale, sqrt, sub } from '../../core/complex.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { gaussRule } from '../quadrature.ts';
import { complexPermittivity } from './plane-wave.ts';

/** Where a reflection is wanted: ρ is the horizontal distance from a source, and the height is over its image. */
export interface Reach {
  readonly farthestRhoM: number;
  readonly lowestM: number;
  readonly highestM: number;
  /** The least distance from an image. */
  readonly nearestM: number;
}

/** One node of the integral over the horizontal wavenumber κ, in rad/m. */
export interface SpectralNode {
  readonly kappa: Complex;
  readonly weight: Complex;
}

/** exp(−NEGLIGIBLE) is left out. */
const NEGLIGIBLE = 25;
const RULE = gaussRule(12);

/** erfc(z)/2, from the series for erf whose terms do not cancel. */
function taper(z: Complex): Complex {
  const square = mul(z, z);
  let [term, sum] = [z, z];
  for (let n = 1; n < 150; n++) {
    term = scale(mul(term, square), 2 / (2 * n + 1));
    sum = add(sum, term);
  }
  return sub(complex(0.5), scale(mul(sum, exp(scale(square, -1))), 1 / Math.sqrt(Math.PI)));
}

/** The κ beyond which no pole or branch point lies near enough to the real axis to be felt. */
export function lastSingularity({ layers, base }: Ground, k: number, nearestM: number): number {
  const felt = [...layers, ...(base === 'pec' ? [] : [base])]
    .map((medium) => scale(sqrt(scale(complexPermittivity(medium, k), medium.permeability)), k))
    .filter(({ im }) => -im * nearestM < NEGLIGIBLE);
  return Math.max(k, ...felt.map(({ re }) => re));
}

/**
 * A path that leaves κ = 0 at 45° and then runs above the real axis, clear of the branch points and of the poles of
 * guided waves, yet low enough that the Bessel functions stay small. It ends where the evanescent waves have died.
 * When source and probe both lie on the floor they never do, so past the last singularity an erfc taper ends it: that
 * blurs the field by exp(−(ρ·width/2)²).
 */
export function contour(ground: Ground, k: number, reach: Reach): { readonly length: number; nodes(): SpectralNode[] } {
  const { farthestRhoM, lowestM, highestM, nearestM } = reach;
  const thicknessM = ground.layers.reduce((sum, layer) => sum + layer.thicknessM, 0);
  const lift = 3 / Math.max(farthestRhoM, highestM + 2 * Math.min(thicknessM, 2));
  const spread = Math.sqrt(NEGLIGIBLE);
  const width = (2 * spread) / nearestM;
  const middle = lastSingularity(ground, k, nearestM) + lift + spread * width;
  const end = Math.min(middle + spread * width, Math.hypot(k, NEGLIGIBLE / lowestM) + lift);
  const halvings = Math.max(0, Math.ceil(Math.log2((2 * lift) / k)));
  const panels = Math.ceil((end - lift) / (2 * lift));
  const nodes = (): SpectralNode[] => {
    const slope = Array.from({ length: halvings + 1 }, (_, i) => scale(complex(lift, lift), 2 ** (i - halvings)));
    const level = Array.from({ length: panels }, (_, i) => complex(lift + ((end - lift) * (i + 1)) / panels, lift));
    const corners = [complex(0), ...slope, ...level];
    return corners.slice(1).flatMap((corner, i) => {
      const span = sub(corner, corners[i]);
      return RULE.map(({ at, weight }) => {
        const kappa = add(corners[i], scale(span, at));
        const past = scale(sub(kappa, complex(middle)), 1 / width);
        return { kappa, weight: scale(past.re < -spread ? span : mul(span, taper(past)), weight) };
      });
    });
  };
  return { length: RULE.length * (halvings + 1 + panels), nodes };
}
