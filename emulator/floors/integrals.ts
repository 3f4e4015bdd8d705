import { add, type Complex, complex, div, mul, scale, sub } from '../../core/complex.ts';
import { complexMatrix } from '../../core/kernels/matrix.ts';
import { multiply } from '../../core/kernels/multiply.ts';
import { besselJ01 } from './bessel.ts';
import type { SpectralNode } from './contour.ts';
import { decayingRoot, type PlaneWaveReflection } from './plane-wave.ts';

export const FUNCTIONS = 8;
/** Columns at a time, which bounds the memory. */
const BATCH = 16;
const ZERO = complex(0);

/**
 * The reflected field of a dipole is −k²/(4π)·∫ f·exp(−jk·c·h)·(s/c) ds, with s = κ/k and c = kz/k. These are the
 * eight f as factors of J0(κρ), J1(κρ)/(κρ) and J1(κρ), for moments p (times Z0) and m along ρ̂, ψ̂ and ẑ.
 */
function integrands(s: Complex, c: Complex, { tm, te }: PlaneWaveReflection): Complex[][] {
  const js = mul(complex(0, 1), s);
  const tmCC = mul(tm, mul(c, c));
  const sum = mul(c, add(tm, te));
  return [
    [scale(tmCC, -1), add(tmCC, te), ZERO], // Eρ from pρ
    [te, scale(add(tmCC, te), -1), ZERO], // Eψ from pψ
    [ZERO, ZERO, mul(js, mul(tm, c))], // Eρ from pz, and −Ez from pρ
    [mul(tm, mul(s, s)), ZERO, ZERO], // Ez from pz
    [mul(tm, c), scale(sum, -1), ZERO], // Eρ from mψ
    [mul(te, c), scale(sum, -1), ZERO], // Eψ from mρ
    [ZERO, ZERO, mul(js, tm)], // Ez from mψ
    [ZERO, ZERO, scale(mul(js, te), -1)], // Eψ from mz
  ];
}

/** Gives the eight Sommerfeld integrals for every height and ρ, as complex pairs in that order. */
export function sommerfeldIntegrals(
  nodes: readonly SpectralNode[],
  k: number,
  reflection: (cosine: Complex) => PlaneWaveReflection,
): (heightsM: readonly number[], rhosM: readonly number[]) => Float64Array {
  const count = nodes.length;
  const factors = new Float64Array(6 * FUNCTIONS * count);
  const vertical = nodes.map(({ kappa, weight }, node) => {
    const s = scale(kappa, 1 / k);
    const c = decayingRoot(sub(complex(1), mul(s, s)));
    const common = scale(mul(weight, div(s, c)), -k / (4 * Math.PI));
    const parts = integrands(s, c, reflection(c)).flatMap((three) => three.map((part) => mul(part, common)));
    for (const [i, { re, im }] of parts.entries()) factors.set([re, im], 6 * FUNCTIONS * node + 2 * i);
    return scale(c, k);
  });

  const across = (rhosM: readonly number[]) => {
    const matrix = complexMatrix(count, FUNCTIONS * rhosM.length);
    const bessel = new Float64Array(4);
    for (let node = 0, to = 0; node < count; node++) {
      for (const rho of rhosM) {
        const x = nodes[node].kappa.re * rho;
        const y = nodes[node].kappa.im * rho;
        besselJ01(x, y, bessel);
        const overRe = rho ? (bessel[2] * x + bessel[3] * y) / (x * x + y * y) : 0.5;
        const overIm = rho ? (bessel[3] * x - bessel[2] * y) / (x * x + y * y) : 0;
        for (let at = 6 * FUNCTIONS * node; at < 6 * FUNCTIONS * (node + 1); at += 6, to++) {
          for (let part = 0; part < 3; part++) {
            const re = part === 1 ? overRe : bessel[part];
            const im = part === 1 ? overIm : bessel[part + 1];
            matrix.re[to] += factors[at + 2 * part] * re - factors[at + 2 * part + 1] * im;
            matrix.im[to] += factors[at + 2 * part] * im + factors[at + 2 * part + 1] * re;
          }
        }
      }
    }
    return matrix;
  };

  return (heightsM, rhosM) => {
    const upward = complexMatrix(heightsM.length, count);
    for (let at = 0; at < upward.re.length; at++) {
      const height = heightsM[Math.floor(at / count)];
      const { re, im } = vertical[at % count];
      // An exact zero keeps subnormal numbers, which are slow, out of the product.
      const size = im * height < -100 ? 0 : Math.exp(im * height);
      upward.re[at] = size * Math.cos(re * height);
      upward.im[at] = -size * Math.sin(re * height);
    }
    const values = new Float64Array(2 * FUNCTIONS * heightsM.length * rhosM.length);
    for (let first = 0; first < rhosM.length; first += BATCH) {
      const { re, im, cols } = multiply(upward, across(rhosM.slice(first, first + BATCH)));
      for (let at = 0; at < re.length; at++) {
        const to = 2 * (FUNCTIONS * (Math.floor(at / cols) * rhosM.length + first) + (at % cols));
        values[to] = re[at];
        values[to + 1] = im?.[at] ?? 0;
      }
    }
    return values;
  };
}
