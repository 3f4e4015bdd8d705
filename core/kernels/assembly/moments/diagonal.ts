// A tile on the diagonal, in double precision. A vector holds one complex number.
import { entry, PLANE, TILE } from './tile';

function cell(matrix: usize, row: i32, column: i32): usize {
  return matrix + <usize>(16 * (row * TILE + column));
}

function times(a: v128, b: v128): v128 {
  const turned = f64x2.mul(v128.shuffle<f64>(b, b, 1, 0), f64x2(-1, 1));
  return f64x2.add(f64x2.mul(v128.shuffle<f64>(a, a, 0, 0), b), f64x2.mul(v128.shuffle<f64>(a, a, 1, 1), turned));
}

/** start − Σ a·b over `count` entries, without conjugation. */
function lessProducts(start: v128, a: usize, b: usize, count: i32): v128 {
  for (let at: usize = 0; at < <usize>(16 * count); at += 16) {
    start = f64x2.sub(start, times(v128.load(a + at), v128.load(b + at)));
  }
  return start;
}

function inverseRoot(value: v128): v128 {
  const re = f64x2.extract_lane(value, 0);
  const im = f64x2.extract_lane(value, 1);
  const length = Math.sqrt(re * re + im * im);
  const big = Math.sqrt((length + Math.abs(re)) / 2);
  const small = im / (2 * big);
  return f64x2.div(re >= 0 ? f64x2(big, -small) : f64x2(small, -big), f64x2.splat(length));
}

/** Replaces a symmetric tile L·Lᵀ, of which the lower half is read, by −L⁻¹. `work` takes 16 bytes an entry and a row. */
export function invertFactor(tile: usize, work: usize): void {
  for (let row = 0; row < TILE; row++) {
    for (let column = 0; column <= row; column++) {
      const at = entry(tile, row, column);
      const given = f64x2(load<f32>(at), load<f32>(at, PLANE));
      const rest = lessProducts(given, cell(work, row, 0), cell(work, column, 0), column);
      // The diagonal is kept inverted.
      const value = column < row ? times(rest, v128.load(cell(work, column, column))) : inverseRoot(rest);
      v128.store(cell(work, row, column), value);
    }
  }
  memory.fill(tile, 0, 2 * PLANE);
  for (let column = 0; column < TILE; column++) {
    for (let row = column; row < TILE; row++) {
      const given = f64x2(row === column ? -1 : 0, 0);
      const rest = lessProducts(given, cell(work, row, column), cell(work, TILE, column), row - column);
      const value = times(rest, v128.load(cell(work, row, row)));
      v128.store(cell(work, TILE, row), value);
      store<f32>(entry(tile, row, column), <f32>f64x2.extract_lane(value, 0));
      store<f32>(entry(tile, row, column), <f32>f64x2.extract_lane(value, 1), PLANE);
    }
  }
}
