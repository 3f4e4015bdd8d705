/** 0 to 15. */
function places(): v128 {
  return i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
}

/** The first `count` bytes of one vector, and the rest of another. */
function joined(first: v128, count: i32, rest: v128): v128 {
  return v128.bitselect(first, rest, i8x16.lt_s(places(), i8x16.splat(count as i8)));
}

// As a list, because the compiler takes `export function` with a v128 for an export to JavaScript.
export { joined, places };
