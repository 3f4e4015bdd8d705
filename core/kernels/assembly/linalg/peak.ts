/** The yardstick for the other kernels: 48 floating-point operations a round, in registers alone. */
export function multiplyAddLoop(rounds: i32, factor: f64, term: f64): f64 {
  const f = f64x2.splat(factor);
  const t = f64x2.splat(term);
  let s0 = f64x2.splat(1);
  let s1 = f64x2.splat(2);
  let s2 = f64x2.splat(3);
  let s3 = f64x2.splat(4);
  let s4 = f64x2.splat(5);
  let s5 = f64x2.splat(6);
  let s6 = f64x2.splat(7);
  let s7 = f64x2.splat(8);
  let s8 = f64x2.splat(9);
  let s9 = f64x2.splat(10);
  let s10 = f64x2.splat(11);
  let s11 = f64x2.splat(12);
  for (let round = 0; round < rounds; round++) {
    s0 = f64x2.add(f64x2.mul(s0, f), t);
    s1 = f64x2.add(f64x2.mul(s1, f), t);
    s2 = f64x2.add(f64x2.mul(s2, f), t);
    s3 = f64x2.add(f64x2.mul(s3, f), t);
    s4 = f64x2.add(f64x2.mul(s4, f), t);
    s5 = f64x2.add(f64x2.mul(s5, f), t);
    s6 = f64x2.add(f64x2.mul(s6, f), t);
    s7 = f64x2.add(f64x2.mul(s7, f), t);
    s8 = f64x2.add(f64x2.mul(s8, f), t);
    s9 = f64x2.add(f64x2.mul(s9, f), t);
    s10 = f64x2.add(f64x2.mul(s10, f), t);
    s11 = f64x2.add(f64x2.mul(s11, f), t);
  }
  const first = f64x2.add(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)), f64x2.add(s4, s5));
  const second = f64x2.add(f64x2.add(f64x2.add(s6, s7), f64x2.add(s8, s9)), f64x2.add(s10, s11));
  return f64x2.extract_lane(f64x2.add(first, second), 0);
}
