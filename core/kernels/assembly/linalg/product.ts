import { address, clear, get, put } from './memory';
import { addTimes, swapped } from './pairs';

/** A block of A this large stays in the second-level cache, and four columns of B in the first. */
const BLOCK_ROWS = 64;
const BLOCK_DEPTH = 256;
const BLOCK_COLUMNS = 1024;
export const PACKING_DOUBLES: i32 = 16 + BLOCK_DEPTH * (BLOCK_ROWS + BLOCK_COLUMNS);

/** Copies `lines` rows of A, or columns of B, times `factor` into panels of four, padded with zeros. */
function pack(to: usize, from: usize, lines: i32, depth: i32, lineStride: i32, depthStride: i32, factor: f64): void {
  const across = (lineStride as usize) << 3;
  const along = (depthStride as usize) << 3;
  const scale = f64x2.splat(factor);
  for (let line = 0; line < lines; line += 4) {
    const panel = address(to, line * depth);
    let source = address(from, line * lineStride);
    if (line + 4 > lines) {
      clear(panel, 4 * depth);
      for (let i = 0; i < lines - line; i++) {
        for (let k = 0; k < depth; k++) put(panel, 4 * k + i, factor * get(source, i * lineStride + k * depthStride));
      }
      return;
    }
    for (let at = panel, end = address(panel, 4 * depth); at < end; at += 32) {
      const low = v128.load64_lane(source + across, v128.load64_zero(source), 1);
      const high = v128.load64_lane(source + 3 * across, v128.load64_zero(source + 2 * across), 1);
      v128.store(at, f64x2.mul(low, scale));
      v128.store(at, f64x2.mul(high, scale), 16);
      source += along;
    }
  }
}

/** Adds a 2×2 square of C, given as its diagonal and its other two entries. */
function addSquare(c: usize, rowBytes: usize, diagonal: v128, crossed: v128): void {
  v128.store(c, f64x2.add(v128.load(c), v128.shuffle<f64>(diagonal, crossed, 0, 2)));
  v128.store(c + rowBytes, f64x2.add(v128.load(c + rowBytes), v128.shuffle<f64>(crossed, diagonal, 1, 3)));
}

/**
 * Adds the product of two panels to a 4×4 tile of C. Four steps are written out to spread the loop's own cost. The test
 * after each also keeps V8 from making the next one's loads early, which would spill the sums.
 */
function addTile(depth: i32, a: usize, b: usize, c: usize, rowBytes: usize): void {
  let topLeft = f64x2.splat(0);
  let topLeftCrossed = f64x2.splat(0);
  let topRight = f64x2.splat(0);
  let topRightCrossed = f64x2.splat(0);
  let bottomLeft = f64x2.splat(0);
  let bottomLeftCrossed = f64x2.splat(0);
  let bottomRight = f64x2.splat(0);
  let bottomRightCrossed = f64x2.splat(0);
  for (let top: v128, bottom: v128, pair: v128; ; depth -= 4, a += 128, b += 128) {
    top = v128.load(a, 0);
    bottom = v128.load(a, 16);
    pair = v128.load(b, 0);
    topLeft = addTimes(topLeft, top, pair);
    bottomLeft = addTimes(bottomLeft, bottom, pair);
    pair = swapped(pair);
    topLeftCrossed = addTimes(topLeftCrossed, top, pair);
    bottomLeftCrossed = addTimes(bottomLeftCrossed, bottom, pair);
    pair = v128.load(b, 16);
    topRight = addTimes(topRight, top, pair);
    bottomRight = addTimes(bottomRight, bottom, pair);
    pair = swapped(pair);
    topRightCrossed = addTimes(topRightCrossed, top, pair);
    bottomRightCrossed = addTimes(bottomRightCrossed, bottom, pair);
    if (depth === 1) break;
    top = v128.load(a, 32);
    bottom = v128.load(a, 48);
    pair = v128.load(b, 32);
    topLeft = addTimes(topLeft, top, pair);
    bottomLeft = addTimes(bottomLeft, bottom, pair);
    pair = swapped(pair);
    topLeftCrossed = addTimes(topLeftCrossed, top, pair);
    bottomLeftCrossed = addTimes(bottomLeftCrossed, bottom, pair);
    pair = v128.load(b, 48);
    topRight = addTimes(topRight, top, pair);
    bottomRight = addTimes(bottomRight, bottom, pair);
    pair = swapped(pair);
    topRightCrossed = addTimes(topRightCrossed, top, pair);
    bottomRightCrossed = addTimes(bottomRightCrossed, bottom, pair);
    if (depth === 2) break;
    top = v128.load(a, 64);
    bottom = v128.load(a, 80);
    pair = v128.load(b, 64);
    topLeft = addTimes(topLeft, top, pair);
    bottomLeft = addTimes(bottomLeft, bottom, pair);
    pair = swapped(pair);
    topLeftCrossed = addTimes(topLeftCrossed, top, pair);
    bottomLeftCrossed = addTimes(bottomLeftCrossed, bottom, pair);
    pair = v128.load(b, 80);
    topRight = addTimes(topRight, top, pair);
    bottomRight = addTimes(bottomRight, bottom, pair);
    pair = swapped(pair);
    topRightCrossed = addTimes(topRightCrossed, top, pair);
    bottomRightCrossed = addTimes(bottomRightCrossed, bottom, pair);
    if (depth === 3) break;
    top = v128.load(a, 96);
    bottom = v128.load(a, 112);
    pair = v128.load(b, 96);
    topLeft = addTimes(topLeft, top, pair);
    bottomLeft = addTimes(bottomLeft, bottom, pair);
    pair = swapped(pair);
    topLeftCrossed = addTimes(topLeftCrossed, top, pair);
    bottomLeftCrossed = addTimes(bottomLeftCrossed, bottom, pair);
    pair = v128.load(b, 112);
    topRight = addTimes(topRight, top, pair);
    bottomRight = addTimes(bottomRight, bottom, pair);
    pair = swapped(pair);
    topRightCrossed = addTimes(topRightCrossed, top, pair);
    bottomRightCrossed = addTimes(bottomRightCrossed, bottom, pair);
    if (depth === 4) break;
  }
  addSquare(c, rowBytes, topLeft, topLeftCrossed);
  addSquare(c + 16, rowBytes, topRight, topRightCrossed);
  addSquare(c + 2 * rowBytes, rowBytes, bottomLeft, bottomLeftCrossed);
  addSquare(c + 2 * rowBytes + 16, rowBytes, bottomRight, bottomRightCrossed);
}

/**
 * C += factor·A·B, for real A (m × k) and B (k × n) with any strides. With `lowerOnly`, tiles wholly above the
 * diagonal are left alone. `work` holds PACKING_DOUBLES.
 */
export function addProduct(
  m: i32,
  n: i32,
  k: i32,
  factor: f64,
  a: usize,
  aRow: i32,
  aColumn: i32,
  b: usize,
  bRow: i32,
  bColumn: i32,
  c: usize,
  cRow: i32,
  lowerOnly: bool,
  work: usize,
): void {
  const packedA = address(work, 16);
  const packedB = address(packedA, BLOCK_DEPTH * BLOCK_ROWS);
  for (let j0 = 0; j0 < n; j0 += BLOCK_COLUMNS) {
    const columns = min(BLOCK_COLUMNS, n - j0);
    for (let k0 = 0; k0 < k; k0 += BLOCK_DEPTH) {
      const depth = min(BLOCK_DEPTH, k - k0);
      pack(packedB, address(b, k0 * bRow + j0 * bColumn), columns, depth, bColumn, bRow, factor);
      for (let i0 = lowerOnly ? j0 : 0; i0 < m; i0 += BLOCK_ROWS) {
        const rows = min(BLOCK_ROWS, m - i0);
        pack(packedA, address(a, i0 * aRow + k0 * aColumn), rows, depth, aRow, aColumn, 1);
        for (let j = 0; j < columns; j += 4) {
          const panelB = address(packedB, j * depth);
          for (let i = lowerOnly ? max(0, j0 + j - i0) : 0; i < rows; i += 4) {
            const panelA = address(packedA, i * depth);
            const tile = address(c, (i0 + i) * cRow + j0 + j);
            if (i + 4 <= rows && j + 4 <= columns) addTile(depth, panelA, panelB, tile, (cRow as usize) << 3);
            else {
              clear(work, 16);
              addTile(depth, panelA, panelB, work, 32);
              addCorner(tile, cRow, work, min(4, rows - i), min(4, columns - j));
            }
          }
        }
      }
    }
  }
}

function addCorner(c: usize, cRow: i32, tile: usize, rows: i32, columns: i32): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) put(c, i * cRow + j, get(c, i * cRow + j) + get(tile, 4 * i + j));
  }
}

/** Completes a Hermitian matrix from a lower triangle S and, unless `im` is 0, P: Re = S − P − Pᵀ and Im = P − Pᵀ. */
export function mirrorLower(n: i32, re: usize, im: usize): void {
  for (let j0 = 0; j0 < n; j0 += 16) {
    for (let i = j0; i < n; i++) {
      for (let j = j0, last = min(i, j0 + 15); j <= last; j++) {
        if (im) {
          const below = get(im, i * n + j);
          const above = get(im, j * n + i);
          put(re, i * n + j, get(re, i * n + j) - (below + above));
          put(im, j * n + i, above - below);
          put(im, i * n + j, below - above);
        }
        put(re, j * n + i, get(re, i * n + j));
      }
    }
  }
}
