// A dipole is 10 doubles: x, y, z, a flag (1 if it is magnetic), and its moment in V·m as Re x, Im x, Re y, … .
// A block of points is three arrays (x, y, z), and its field six (Re Ex, Im Ex, …), each of BLOCK doubles.

export const BLOCK: i32 = 256;
export const ARRAY: usize = 2048;
export const DIPOLE_BYTES: usize = 80;
export const FLAG: usize = 24;
export const MOMENT: usize = 32;

function splat(at: usize): v128 {
  return v128.load64_splat(at);
}

function accumulate(at: usize, value: v128): void {
  v128.store(at, f64x2.add(v128.load(at), value));
}

/** a·b + c·d */
function plus(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), f64x2.mul(c, d));
}

/** a·b − c·d */
function minus(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d));
}

// As a list, because the compiler takes `export function` with a v128 for an export to JavaScript.
export { accumulate, minus, plus, splat };
