// Short names for arithmetic on two doubles.

/** The bytes of a sample or a cell. */
export const SAMPLE: usize = 32;

function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** The first lanes of both. */
function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

/** The second lanes of both. */
function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

function swapped(a: v128): v128 {
  return v128.shuffle<f64>(a, a, 1, 0);
}

/** Stores (re + j·im) times the complex number at `factor` as a cell. */
function storeProduct(cell: usize, re: v128, im: v128, factor: usize): void {
  const c = v128.load64_splat(factor);
  const s = v128.load64_splat(factor, 8);
  v128.store(cell, sub(mul(re, c), mul(im, s)));
  v128.store(cell, add(mul(re, s), mul(im, c)), 16);
}

// Exported as a list: the compiler takes `export function` with a v128 for an export to JavaScript, and warns.
export { add, firsts, mul, seconds, storeProduct, sub, swapped };
