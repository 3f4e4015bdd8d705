/** A complex number, for set-up code. Loops over samples work on flat arrays instead. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const add = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const sub = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);
export const mul = (a: Complex, b: Complex): Complex => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const scale = (a: Complex, factor: number): Complex => complex(a.re * factor, a.im * factor);
export const conj = (a: Complex): Complex => complex(a.re, -a.im);
export const abs = (a: Complex): number => Math.hypot(a.re, a.im);
export const polar = (length: number, phaseRad: number): Complex =>
  complex(length * Math.cos(phaseRad), length * Math.sin(phaseRad));
export const exp = (a: Complex): Complex => polar(Math.exp(a.re), a.im);

export function div(a: Complex, b: Complex): Complex {
  const length = abs(b);
  return scale(mul(a, complex(b.re / length, -b.im / length)), 1 / length);
}

/** The root with a non-negative real part. */
export function sqrt(a: Complex): Complex {
  const big = Math.sqrt((abs(a) + Math.abs(a.re)) / 2);
  if (big === 0) return complex(0);
  const small = Math.abs(a.im) / (2 * big);
  const sign = a.im < 0 ? -1 : 1;
  return a.re >= 0 ? complex(big, sign * small) : complex(small, sign * big);
}
