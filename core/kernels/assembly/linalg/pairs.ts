function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** sum + a·b; with one rounding, in the build for relaxed SIMD. */
function addTimes(sum: v128, a: v128, b: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f64x2.relaxed_madd(a, b, sum) : f64x2.add(sum, f64x2.mul(a, b));
}

/** sum − a·b */
function subTimes(sum: v128, a: v128, b: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f64x2.relaxed_nmadd(a, b, sum) : f64x2.sub(sum, f64x2.mul(a, b));
}

function swapped(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 0);
}

// As a list, because the compiler takes `export function` with a v128 for an export to JavaScript.
export { addTimes, laneSum, subTimes, swapped };
