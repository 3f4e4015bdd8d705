import { addTimes, subTimes } from './pairs';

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
    s0 = addTimes(t, s0, f);
    s1 = addTimes(t, s1, f);
    s2 = addTimes(t, s2, f);
    s3 = addTimes(t, s3, f);
    s4 = addTimes(t, s4, f);
    s5 = addTimes(t, s5, f);
    s6 = addTimes(t, s6, f);
    s7 = addTimes(t, s7, f);
    s8 = addTimes(t, s8, f);
    s9 = addTimes(t, s9, f);
    s10 = addTimes(t, s10, f);
    s11 = addTimes(t, s11, f);
  }
  const first = f64x2.add(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)), f64x2.add(s4, s5));
  const second = f64x2.add(f64x2.add(f64x2.add(s6, s7), f64x2.add(s8, s9)), f64x2.add(s10, s11));
  return f64x2.extract_lane(f64x2.add(first, second), 0);
}

/** (c + a·b) − (−c − a·b), by which the loader tells whether a product is added with one rounding. */
export function twiceMultiplyAdd(a: f64, b: f64, c: f64): f64 {
  const x = f64x2.splat(a);
  const y = f64x2.splat(b);
  return f64x2.extract_lane(f64x2.sub(addTimes(f64x2.splat(c), x, y), subTimes(f64x2.splat(-c), x, y)), 0);
}
