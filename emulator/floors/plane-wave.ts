import { add, type Complex, complex, div, exp, mul, scale, sqrt, sub } from '../../core/complex.ts';
import { Z0 } from '../../core/constants.ts';
import type { Ground, Medium } from '../../core/grounds/ground.ts';

/** Reflected over incident tangential field: H for a TM wave, E for a TE wave. Metal gives +1 and −1. */
export interface PlaneWaveReflection {
  readonly tm: Complex;
  readonly te: Complex;
}

/** A field and its slope at a face, up to a common factor; their ratio is the impedance or admittance below. */
type Load = readonly [Complex, Complex];

const ONE = complex(1);

/** ε_r − jσ/(ωε0), where ωε0 = k/Z0. */
export function complexPermittivity({ permittivity, conductivity }: Medium, k: number): Complex {
  return complex(permittivity, (-conductivity * Z0) / k);
}

/** The root of a wave that dies away as it travels. */
export function decayingRoot(square: Complex): Complex {
  const root = sqrt(square);
  return root.im > 0 ? scale(root, -1) : root;
}

/** The load at the top of a section of transmission line. `decay` is exp(−2j·kz·d). */
function throughLine([top, bottom]: Load, line: Complex, decay: Complex): Load {
  const [even, odd] = [add(ONE, decay), sub(ONE, decay)];
  return [add(mul(top, even), mul(mul(line, bottom), odd)), add(mul(bottom, even), mul(div(top, line), odd))];
}

/**
 * The ground as a chain of transmission lines, worked from the bottom up. In units of free space a TM wave has the
 * impedance kz/(k·ε), and a TE wave the admittance kz/(k·μ). `cosine` is kz/k in the air.
 */
export function planeWaveReflection({ layers, base }: Ground, k: number, cosine: Complex): PlaneWaveReflection {
  const lines = (medium: Medium) => {
    const epsilon = complexPermittivity(medium, k);
    const vertical = decayingRoot(add(sub(scale(epsilon, medium.permeability), ONE), mul(cosine, cosine)));
    return { vertical, tm: div(vertical, epsilon), te: scale(vertical, 1 / medium.permeability) };
  };
  const deepest = base === 'pec' ? undefined : lines(base);
  let tm: Load = [deepest?.tm ?? complex(0), ONE];
  let te: Load = deepest ? [deepest.te, ONE] : [ONE, complex(0)];
  for (const layer of layers.toReversed()) {
    const line = lines(layer);
    const decay = exp(mul(complex(0, -2 * k * layer.thicknessM), line.vertical));
    [tm, te] = [throughLine(tm, line.tm, decay), throughLine(te, line.te, decay)];
  }
  const mismatch = ([top, bottom]: Load): Complex => div(sub(mul(cosine, bottom), top), add(mul(cosine, bottom), top));
  return { tm: mismatch(tm), te: mismatch(te) };
}
