import { timesPowerOfTen } from './powers';

const SPACE: u8 = 32;
const COMMA: u8 = 44;
const MINUS: u8 = 45;
const POINT: u8 = 46;
const ZERO: u8 = 48;

/** The power of ten of the first digit that `significand` gave last. */
let exponent: i32 = 0;

/** 15 digits as an integer. Less than 1e-290 is zero to every physical purpose, and would overflow the scale. */
function significand(value: f64): u64 {
  const size = abs(value);
  exponent = 0;
  if (size < 1e-290) return 0;
  // The binary exponent times log10(2) is the decimal one, or one less.
  exponent = ((((reinterpret<u64>(size) >> 52) as i32) - 1023) * 78913) >> 18;
  const whole = nearest(timesPowerOfTen(size, 14 - exponent)) as i64;
  const tenth = nearest(timesPowerOfTen(size, 13 - exponent)) as i64;
  // Which it is changes at random from one number to the next, so a branch would cost more than both.
  const over = whole >= 1000000000000000;
  exponent += over as i32;
  return select<i64>(tenth, whole, over);
}

/** A zero and 15 digits, as ASCII: each step halves the lanes by a multiplication. */
function sixteenDigits(digits: u64): v128 {
  const high = digits / 100000000;
  const eights = i64x2(high, digits - high * 100000000);
  const lower = v128.shuffle<i32>(eights, eights, 0, 2, 0, 2);
  const upper = i64x2.shr_u(i64x2.extmul_low_i32x4_u(lower, i32x4.splat(109951163)), 40);
  const fours = v128.or(upper, i64x2.shl(i32x4.sub(eights, i32x4.dot_i16x8_s(upper, i32x4.splat(10000))), 32));
  const hundreds = i32x4.shr_u(i32x4.dot_i16x8_s(fours, i32x4.splat(10486)), 20);
  const twos = v128.or(hundreds, i32x4.shl(i32x4.sub(fours, i16x8.mul(hundreds, i16x8.splat(100))), 16));
  const tens = i16x8.shr_u(i16x8.mul(twos, i16x8.splat(103)), 10);
  const ones = i16x8.sub(twos, i16x8.mul(tens, i16x8.splat(10)));
  return v128.or(v128.or(tens, i16x8.shl(ones, 8)), i8x16.splat(ZERO));
}

function printExponent(letter: u8, start: usize): usize {
  const size = abs(exponent);
  let at = start;
  store<u8>(at++, letter);
  store<u8>(at++, exponent < 0 ? MINUS : 43);
  if (size >= 100) store<u8>(at++, 48 + size / 100);
  store<u8>(at++, 48 + ((size / 10) % 10));
  store<u8>(at++, 48 + (size % 10));
  return at;
}

/** Prints ` -1.23000000000000E-02`, as solvers do, and returns where it ends. */
export function printColumn(value: f64, at: usize): usize {
  store<u8>(at, SPACE);
  store<u8>(at + 1, value < 0 ? MINUS : SPACE);
  v128.store(at + 2, sixteenDigits(significand(value)));
  store<u8>(at + 2, load<u8>(at + 3));
  store<u8>(at + 3, POINT);
  return printExponent(69, at + 18);
}

/** Prints `,-0.0123`: without trailing zeros, and with an exponent only far from 1. Returns where it ends. */
function printCell(value: f64, start: usize): usize {
  store<u8>(start, COMMA);
  store<u8>(start + 1, MINUS);
  const at = start + 1 + ((value < 0) as usize);
  const digits = sixteenDigits(significand(value));
  const isPlain = exponent >= -4 && exponent < 14;
  const power: i32 = isPlain ? exponent : 0;
  const zeros = max(0, -power);
  const point = 1 + max(0, power);
  // The digits before the point move up into the place of the leading zero.
  const moved = v128.shuffle<u8>(digits, digits, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 15);
  const before = i8x16.le_s(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(power as i8));
  store<u32>(at, 0x30303030);
  v128.store(at + (zeros as usize), v128.bitselect(moved, digits, before));
  store<u8>(at + (point as usize), POINT);
  const last = zeros + 31 - clz(i8x16.bitmask(i8x16.ne(digits, i8x16.splat(ZERO))) | 1);
  const end = at + (select<i32>(last + 1, point, last > point) as usize);
  return isPlain ? end : printExponent(101, end);
}

/** It may write up to 15 bytes past the end, which it returns. */
function copyText(text: usize, bytes: usize, to: usize): usize {
  for (let i: usize = 0; i < bytes; i += 16) v128.store(to + i, v128.load(text + i));
  return to + bytes;
}

/**
 * Prints `count` lines: the `leadBytes` at `text`, an angle, four values, a number from each of `extraCount` columns of
 * `count` numbers, and the `tailBytes` that follow the lead.
 */
export function printRows(
  text: usize,
  leadBytes: usize,
  tailBytes: usize,
  angles: usize,
  values: usize,
  extras: usize,
  extraCount: usize,
  count: usize,
  start: usize,
): usize {
  let at = start;
  for (let row: usize = 0; row < count; row++) {
    at = copyText(text, leadBytes, at);
    at = printCell(load<f64>(angles + (row << 3)), at);
    for (let part: usize = 0; part < 32; part += 8) at = printCell(load<f64>(values + (row << 5) + part), at);
    for (let i: usize = 0; i < extraCount; i++) at = printCell(load<f64>(extras + ((i * count + row) << 3)), at);
    at = copyText(text + leadBytes, tailBytes, at);
    store<u8>(at++, 10);
  }
  return at;
}
