import { address, get } from '../memory';
import { addTimes, subTimes } from '../pairs';

/** Fθ and Fφ, but for their phases: e+ plus and minus e−, which lies `half` bytes further on. */
function components(at: usize, half: usize): v128 {
  return addTimes(v128.load64_splat(at), v128.load64_splat(at + half), f64x2(1, -1));
}

function addWeighted(to: usize, weight: v128, sum: v128): void {
  v128.store(to, addTimes(v128.load(to), weight, sum));
}

function addRow(
  modes: i32,
  re: usize,
  im: usize,
  mirror: usize,
  half: usize,
  bins: usize,
  weight: f64,
  table: usize,
  binStride: i32,
): void {
  // Modes are sorted by strength, so those of one bin come together.
  for (let mode = 0; mode < modes; ) {
    const bin = get(bins, mode);
    let up = f64x2.splat(0);
    let down = f64x2.splat(0);
    let crossRe = f64x2.splat(0);
    let crossIm = f64x2.splat(0);
    do {
      const upRe = components(address(re, mode), half);
      const upIm = components(address(im, mode), half);
      const downRe = components(address(re + mirror, mode), half);
      const downIm = components(address(im + mirror, mode), half);
      up = addTimes(addTimes(up, upRe, upRe), upIm, upIm);
      down = addTimes(addTimes(down, downRe, downRe), downIm, downIm);
      crossRe = addTimes(addTimes(crossRe, upRe, downRe), upIm, downIm);
      crossIm = subTimes(addTimes(crossIm, upIm, downRe), upRe, downIm);
    } while (++mode < modes && get(bins, mode) === bin);
    const to = address(table, (bin as i32) * binStride);
    const factor = f64x2.splat(weight);
    addWeighted(to, factor, up);
    addWeighted(to + 16, factor, down);
    addWeighted(to + 32, factor, crossRe);
    addWeighted(to + 48, factor, crossIm);
  }
}

/**
 * Adds the modes' fields to the table of core/truncation/currents/mode-patterns.ts. They have one column a mode, and
 * four times `rows` rows: e+ at each θ, e+ at each 180° − θ, and e− likewise.
 */
export function addModePatterns(
  rows: i32,
  modes: i32,
  re: usize,
  im: usize,
  bins: usize,
  weight: f64,
  table: usize,
): void {
  const mirror = ((rows * modes) as usize) << 3;
  for (let row = 0; row < rows; row++) {
    const at = row * modes;
    addRow(
      modes,
      address(re, at),
      address(im, at),
      mirror,
      2 * mirror,
      bins,
      weight,
      address(table, 8 * row),
      8 * rows,
    );
  }
}
