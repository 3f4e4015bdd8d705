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
  const whole = nearest(timesPowerOfTen(size, 14 - exponent));
  if (whole < 1e15) return whole as i64 as u64;
  exponent++;
  return nearest(timesPowerOfTen(size, 14 - exponent)) as i64 as u64;
}

/** Eight digits as ASCII in one word, the first in its lowest byte: each step halves the lanes by a multiplication. */
function eightDigits(number: u64): u64 {
  const high = (number * 109951163) >> 40;
  const fours = high | ((number - high * 10000) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x7f0000007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0xf000f000f000f;
  const zeros: u64 = 0x30303030;
  return tens | ((twos - tens * 10) << 8) | zeros | (zeros << 32);
}

/** Stores a zero at `at`, and 15 digits after it. */
function storeDigits(digits: u64, at: usize): void {
  const high = digits / 100000000;
  store<u64>(at, eightDigits(high));
  store<u64>(at + 8, eightDigits(digits - high * 100000000));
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
  storeDigits(significand(value), at + 2);
  store<u8>(at + 2, load<u8>(at + 3));
  store<u8>(at + 3, POINT);
  return printExponent(69, at + 18);
}

/** Prints `,-0.0123`: without trailing zeros, and with an exponent only far from 1. Returns where it ends. */
function printCell(value: f64, start: usize): usize {
  store<u8>(start, COMMA);
  store<u8>(start + 1, MINUS);
  const at = start + 1 + ((value < 0) as usize);
  const digits = significand(value);
  const isPlain = exponent >= -4 && exponent < 14;
  let end = at + 16;
  if (isPlain && exponent < 0) {
    store<u32>(at, 0x30303030);
    storeDigits(digits, at + (-exponent as usize));
    store<u8>(at + 1, POINT);
    end += -exponent as usize;
  } else {
    const places: i32 = isPlain ? exponent : 0;
    const point = at + 1 + (places as usize);
    storeDigits(digits, at);
    for (let place = at; place < point; place++) store<u8>(place, load<u8>(place + 1));
    store<u8>(point, POINT);
  }
  while (load<u8>(end - 1) === ZERO) end--;
  if (load<u8>(end - 1) === POINT) end--;
  return isPlain ? end : printExponent(101, end);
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
    for (let i: usize = 0; i < leadBytes; i++) store<u8>(at++, load<u8>(text + i));
    at = printCell(load<f64>(angles + (row << 3)), at);
    for (let part: usize = 0; part < 32; part += 8) at = printCell(load<f64>(values + (row << 5) + part), at);
    for (let i: usize = 0; i < extraCount; i++) at = printCell(load<f64>(extras + ((i * count + row) << 3)), at);
    for (let i: usize = 0; i < tailBytes; i++) store<u8>(at++, load<u8>(text + leadBytes + i));
    store<u8>(at++, 10);
  }
  return at;
}
