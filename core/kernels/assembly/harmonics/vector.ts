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

/** sum + a·b; with one rounding, in the build for relaxed SIMD. */
function addTimes(sum: v128, a: v128, b: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f64x2.relaxed_madd(a, b, sum) : add(sum, mul(a, b));
}

/** By which the loader tells whether that has one rounding. */
export function twiceMultiplyAdd(a: f64, b: f64, c: f64): f64 {
  return 2 * f64x2.extract_lane(addTimes(f64x2.splat(c), f64x2.splat(a), f64x2.splat(b)), 0);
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
export { add, addTimes, firsts, mul, seconds, storeProduct, sub, swapped };
