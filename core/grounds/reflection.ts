import { add, type Complex, complex, div, exp, mul, scale, sqrt, sub } from '../complex.ts';
import { EPSILON0, wavenumber } from '../constants.ts';
import type { Ground, Medium } from './ground.ts';

/** The paper's Γh, which weights Eθ, and Γs, which weights Eφ: +1 and −1 on metal. */
export interface Reflection {
  readonly theta: Complex;
  readonly phi: Complex;
}

const AIR: Medium = { permittivity: 1, conductivity: 0, permeability: 1 };
const METAL: Reflection = { theta: complex(1), phi: complex(-1) };
const ONE = complex(1);

/** A plane wave in one medium. */
interface Wave {
  readonly epsilon: Complex;
  readonly mu: number;
  /** kz/k0, which is (k_eq/k0)·cosθt in the paper's equations 4 and 5. */
  readonly vertical: Complex;
}

function waveIn(medium: Medium, frequencyHz: number, cosIncidence: Complex): Wave {
  const epsilon = complex(medium.permittivity, -medium.conductivity / (2 * Math.PI * frequencyHz * EPSILON0));
  const root = sqrt(add(sub(scale(epsilon, medium.permeability), ONE), mul(cosIncidence, cosIncidence)));
  // Of the two roots, the one that decays downwards.
  return { epsilon, mu: medium.permeability, vertical: root.im > 0 ? scale(root, -1) : root };
}

/** The paper's equation 2, between any two media. */
function boundary(above: Wave, below: Wave): Reflection {
  const ratio = (a: Complex, b: Complex): Complex => div(sub(a, b), add(a, b));
  return {
    theta: ratio(mul(below.epsilon, above.vertical), mul(above.epsilon, below.vertical)),
    phi: ratio(scale(above.vertical, below.mu), scale(below.vertical, above.mu)),
  };
}

/** How the ground reflects a plane wave. The cosine of the incidence angle is complex for an evanescent wave. */
export function reflection(ground: Ground, frequencyHz: number, cosIncidence: Complex): Reflection {
  // Exactly at grazing a layer of air gives 0/0; the limit is what is meant.
  const cosine = Math.hypot(cosIncidence.re, cosIncidence.im) < 1e-12 ? complex(1e-12) : cosIncidence;
  const waves = [AIR, ...ground.layers].map((medium) => waveIn(medium, frequencyHz, cosine));
  let total =
    ground.base === 'pec' ? METAL : boundary(waves[waves.length - 1], waveIn(ground.base, frequencyHz, cosine));
  for (let i = ground.layers.length; i > 0; i--) {
    const depth = 2 * wavenumber(frequencyHz) * ground.layers[i - 1].thicknessM;
    const thereAndBack = exp(mul(complex(0, -depth), waves[i].vertical));
    const top = boundary(waves[i - 1], waves[i]);
    const stacked = (first: Complex, deeper: Complex): Complex => {
      const echo = mul(deeper, thereAndBack);
      return div(add(first, echo), add(ONE, mul(first, echo)));
    };
    total = { theta: stacked(top.theta, total.theta), phi: stacked(top.phi, total.phi) };
  }
  return total;
}
