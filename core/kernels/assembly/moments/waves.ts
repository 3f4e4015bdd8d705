// The Green's functions from one point to many. Lengths are in radians.
import { TILE } from './tile';

/** The bytes of an array with a number for each point of a block: two triangles a function, three points a triangle. */
export const ARRAY: usize = 4 * 6 * TILE;

function step(sum: v128, square: v128, term: f32): v128 {
  return f32x4.add(f32x4.mul(sum, square), f32x4.splat(term));
}

/** Stores exp(−jR)/R in two arrays, from the series for half the reduced angle. */
function storeWave(to: usize, distance: v128): void {
  const turns = f32x4.mul(distance, f32x4.splat(<f32>(0.5 / Math.PI)));
  const half = f32x4.mul(f32x4.sub(turns, f32x4.nearest(turns)), f32x4.splat(<f32>Math.PI));
  const square = f32x4.mul(half, half);
  let s = step(step(f32x4.splat(-1.0 / 39916800), square, 1.0 / 362880), square, -1.0 / 5040);
  s = f32x4.mul(step(step(step(s, square, 1.0 / 120), square, -1.0 / 6), square, 1), half);
  let c = step(step(f32x4.splat(1.0 / 479001600), square, -1.0 / 3628800), square, 1.0 / 40320);
  c = step(step(step(step(c, square, -1.0 / 720), square, 1.0 / 24), square, -0.5), square, 1);
  v128.store(to, f32x4.div(f32x4.mul(f32x4.sub(c, s), f32x4.add(c, s)), distance));
  v128.store(to, f32x4.div(f32x4.mul(f32x4.mul(s, c), f32x4.splat(-2)), distance), ARRAY);
}

/**
 * From `point` to the `count` points in three arrays at `points`. It fills two arrays at `to` with the direct wave and,
 * if there is a table, two with the image's wave and two with √ρ and √h in steps of the table.
 */
export function fillWaves(point: usize, points: usize, count: i32, table: usize, to: usize): void {
  for (let at: usize = 0; at < <usize>(4 * count); at += 16) {
    const dx = f32x4.sub(v128.load32_splat(point), v128.load(points + at));
    const dy = f32x4.sub(v128.load32_splat(point, ARRAY), v128.load(points + at, ARRAY));
    const z = v128.load32_splat(point, 2 * ARRAY);
    const dz = f32x4.sub(z, v128.load(points + at, 2 * ARRAY));
    const level = f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy));
    storeWave(to + at, f32x4.sqrt(f32x4.add(level, f32x4.mul(dz, dz))));
    if (!table) continue;
    const h = f32x4.add(z, v128.load(points + at, 2 * ARRAY));
    storeWave(to + at + 2 * ARRAY, f32x4.sqrt(f32x4.add(level, f32x4.mul(h, h))));
    v128.store(to + at, f32x4.mul(f32x4.sqrt(f32x4.sqrt(level)), v128.load32_splat(table)), 4 * ARRAY);
    const row = f32x4.sub(f32x4.mul(f32x4.sqrt(h), v128.load32_splat(table, 4)), v128.load32_splat(table, 8));
    v128.store(to + at, f32x4.pmax(row, f32x4.splat(0)), 5 * ARRAY);
  }
}

function between(at: usize, rowBytes: usize, across: v128, up: v128): v128 {
  const low = f32x4.add(v128.load(at), f32x4.mul(across, f32x4.sub(v128.load(at, 32), v128.load(at))));
  const next = at + rowBytes;
  const high = f32x4.add(v128.load(next), f32x4.mul(across, f32x4.sub(v128.load(next, 32), v128.load(next))));
  return f32x4.add(low, f32x4.mul(up, f32x4.sub(high, low)));
}

/**
 * After `fillWaves`, stores for each point the real and the imaginary parts of the ground's four potentials. The table
 * starts with the steps to a unit of √ρ and of √h, the first row's √h in steps, and the number of columns.
 */
export function fillEchoes(waves: usize, count: i32, table: usize, to: usize): void {
  const rowBytes = <usize>(32 * <i32>load<f32>(table, 12));
  for (let end = waves + <usize>(4 * count); waves < end; waves += 4, to += 32) {
    const u = v128.load32_splat(waves, 4 * ARRAY);
    const v = v128.load32_splat(waves, 5 * ARRAY);
    const column = <usize>(<i32>load<f32>(waves, 4 * ARRAY));
    const at = table + 16 + <usize>(<i32>load<f32>(waves, 5 * ARRAY)) * rowBytes + 32 * column;
    const across = f32x4.sub(u, f32x4.floor(u));
    const up = f32x4.sub(v, f32x4.floor(v));
    const re = between(at, rowBytes, across, up);
    const im = between(at + 16, rowBytes, across, up);
    const waveRe = v128.load32_splat(waves, 2 * ARRAY);
    const waveIm = v128.load32_splat(waves, 3 * ARRAY);
    v128.store(to, f32x4.sub(f32x4.mul(re, waveRe), f32x4.mul(im, waveIm)));
    v128.store(to, f32x4.add(f32x4.mul(re, waveIm), f32x4.mul(im, waveRe)), 16);
  }
}
