/** 10^0 to 10^308, which the caller fills in with correctly rounded values. */
const POWERS: usize = memory.data(309 * 8, 8);

export function powersAt(): usize {
  return POWERS;
}

/** value·10^exponent, for an exponent within ±308. */
export function timesPowerOfTen(value: f64, exponent: i32): f64 {
  const power = load<f64>(POWERS + ((abs(exponent) as usize) << 3));
  return exponent < 0 ? value / power : value * power;
}
