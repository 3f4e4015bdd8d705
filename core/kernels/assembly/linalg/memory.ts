import { addTimes, laneSum } from './pairs';

export function address(array: usize, index: i32): usize {
  return array + ((index as usize) << 3);
}

export function get(array: usize, index: i32): f64 {
  return load<f64>(array + ((index as usize) << 3));
}

export function put(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((index as usize) << 3), value);
}

export function clear(array: usize, count: i32): void {
  memory.fill(array, 0, (count as usize) << 3);
}

export function dot(x: usize, y: usize, count: i32): f64 {
  let sum = f64x2.splat(0);
  const bytes = ((count & ~1) as usize) << 3;
  for (let at: usize = 0; at < bytes; at += 16) sum = addTimes(sum, v128.load(x + at), v128.load(y + at));
  return laneSum(sum) + (count & 1 ? load<f64>(x + bytes) * load<f64>(y + bytes) : 0);
}
