// A tile of the Galerkin matrix, by three points a triangle. A vector holds a current's moment at a point, and its charge.
// fullwave/surface/blocks.ts lays out the blocks.
import { entry, PLANE, TILE } from './tile';
import { ARRAY, fillEchoes, fillWaves } from './waves';

const HALVES: usize = 16;
const POINTS: usize = HALVES + 8 * TILE;
const SPHERES: usize = POINTS + 3 * ARRAY;
const MOMENTS: usize = SPHERES + 32 * TILE;
/** Three half functions at three points. */
const TRIANGLE: usize = 144;

const WAVES: usize = memory.data(3 * 6 * 4 * 6 * 192, 16);
const ECHOES: usize = memory.data(3 * 8 * 4 * 6 * 192, 16);
/** For each half function of the columns, the real parts with the three of one triangle of the rows, then the imaginary. */
const STRIP: usize = memory.data(32 * 6 * 192, 16);
/** The four components of that triangle's three half functions, at each of its points. */
const TESTS: usize = memory.data(3 * 64, 16);

function addTimes(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** Adds to the strip what a potential at one point does to the three half functions there. */
function addTested(to: usize, test: usize, potential: v128): void {
  let sum = addTimes(v128.load(to), v128.load(test), v128.shuffle<f32>(potential, potential, 0, 0, 0, 0));
  sum = addTimes(sum, v128.load(test, 16), v128.shuffle<f32>(potential, potential, 1, 1, 1, 1));
  sum = addTimes(sum, v128.load(test, 32), v128.shuffle<f32>(potential, potential, 2, 2, 2, 2));
  v128.store(to, addTimes(sum, v128.load(test, 48), v128.shuffle<f32>(potential, potential, 3, 3, 3, 3)));
}

function spread(moments: usize, first: v128, second: v128, third: v128): v128 {
  const sum = addTimes(f32x4.mul(first, v128.load(moments)), second, v128.load(moments, 16));
  return addTimes(sum, third, v128.load(moments, 32));
}

/** The direct wave acts on a current, and with the other sign on a charge. */
function direct(wave: usize, signs: v128): v128 {
  return f32x4.mul(v128.load32_splat(wave), signs);
}

/** The potentials for level current, upright current and charge; the fourth joins the last two. */
function own(echo: usize): v128 {
  return v128.shuffle<f32>(v128.load(echo), v128.load(echo), 0, 0, 1, 2);
}

/** One part, real or imaginary, between one point of the rows and one triangle of the columns. */
function addPart(to: usize, test: usize, moments: usize, wave: usize, apart: bool, echo: usize): void {
  let first = f32x4.splat(0);
  let second = first;
  let third = first;
  if (apart) {
    const signs = f32x4(1, 1, 1, -1);
    first = direct(wave, signs);
    second = direct(wave + 4, signs);
    third = direct(wave + 8, signs);
  }
  if (!echo) {
    for (let half: usize = 0; half < 3; half++) {
      addTested(to + 32 * half, test, spread(moments + 48 * half, first, second, third));
    }
    return;
  }
  first = f32x4.add(first, own(echo));
  second = f32x4.add(second, own(echo + 32));
  third = f32x4.add(third, own(echo + 64));
  for (let half: usize = 0; half < 3; half++) {
    const at = moments + 48 * half;
    const joined = spread(at, v128.load32_splat(echo, 12), v128.load32_splat(echo, 44), v128.load32_splat(echo, 76));
    const swapped = v128.shuffle<f32>(joined, f32x4.splat(0), 4, 4, 3, 2);
    addTested(to + 32 * half, test, f32x4.add(spread(at, first, second, third), swapped));
  }
}

/** Whether two triangles' spheres meet, with the second at `side` times its height. */
function meet(a: usize, b: usize, side: f32): bool {
  const dx = load<f32>(a) - load<f32>(b);
  const dy = load<f32>(a, 4) - load<f32>(b, 4);
  const dz = load<f32>(a, 8) - side * load<f32>(b, 8);
  const reach = load<f32>(a, 12) + load<f32>(b, 12);
  return dx * dx + dy * dy + dz * dz < reach * reach;
}

function fillStrip(rows: usize, triangle: usize, columns: usize, table: usize, close: usize): usize {
  const count = <i32>load<f32>(columns);
  for (let point: usize = 0; point < 3; point++) {
    const waves = WAVES + 6 * ARRAY * point;
    fillWaves(rows + POINTS + 4 * (3 * triangle + point), columns + POINTS, 3 * count, table, waves);
    if (table) fillEchoes(waves, 3 * count, table, ECHOES + 8 * ARRAY * point);
    for (let i: usize = 0; i < 12; i++) {
      const moment = load<f32>(rows + MOMENTS + TRIANGLE * triangle + 48 * (i % 3) + 16 * point + 4 * (i / 3));
      store<f32>(TESTS + 64 * point + 16 * (i / 3) + 4 * (i % 3), moment);
    }
  }
  memory.fill(STRIP, 0, 96 * count);
  const sphere = rows + SPHERES + 16 * triangle;
  for (let other: usize = 0; other < <usize>count; other++) {
    const near = meet(sphere, columns + SPHERES + 16 * other, 1);
    const nearImage = table !== 0 && meet(sphere, columns + SPHERES + 16 * other, -1);
    if (near || nearImage) {
      store<u32>(close, <u32>((triangle << 16) | (other << 2)) | (near ? 1 : 0) | (nearImage ? 2 : 0));
      close += 4;
    }
    const moments = columns + MOMENTS + TRIANGLE * other;
    for (let point: usize = 0; point < 3; point++) {
      const wave = WAVES + 6 * ARRAY * point + 12 * other;
      const echo = table ? ECHOES + 8 * ARRAY * point + 96 * other : 0;
      addPart(STRIP + 96 * other, TESTS + 64 * point, moments, wave, !near, echo);
      addPart(STRIP + 96 * other + 16, TESTS + 64 * point, moments, wave + ARRAY, !near, echo ? echo + 16 : 0);
    }
  }
  return close;
}

function addRow(tile: usize, row: i32, columns: usize, strip: usize, sign: f32): void {
  for (let column = 0, count = <i32>load<f32>(columns, 4); column < count; column++) {
    const out = strip + <usize>(32 * <i32>load<f32>(columns + HALVES + 8 * column));
    const back = strip + <usize>(32 * <i32>load<f32>(columns + HALVES + 8 * column, 4));
    const at = entry(tile, row, column);
    store<f32>(at, load<f32>(at) + sign * (load<f32>(out) - load<f32>(back)));
    store<f32>(at, load<f32>(at, PLANE) + sign * (load<f32>(out, 16) - load<f32>(back, 16)), PLANE);
  }
}

/**
 * Fills a tile, but for the direct wave between triangles that are near each other. It lists those at `close` and gives
 * their number: the row's triangle·2¹⁶ + the column's·4, plus 1 if they are near and 2 if one is near the other's image.
 */
export function fillTile(tile: usize, rows: usize, columns: usize, table: usize, close: usize): i32 {
  memory.fill(tile, 0, 2 * PLANE);
  let end = close;
  for (let triangle = 0; triangle < <i32>load<f32>(rows); triangle++) {
    end = fillStrip(rows, triangle, columns, table, end);
    for (let i = 0, count = 2 * <i32>load<f32>(rows, 4); i < count; i++) {
      const corner = <i32>load<f32>(rows + HALVES + 4 * i) - 3 * triangle;
      if (corner >= 0 && corner < 3) addRow(tile, i >> 1, columns, STRIP + 4 * corner, i & 1 ? -1 : 1);
    }
  }
  return <i32>(end - close) >> 2;
}
