// A tile is a plane of real parts and one of imaginary parts. A plane holds panels of eight rows, column by column.
export const TILE: i32 = 192;
export const PANEL: usize = 32 * TILE;
export const PLANE: usize = 4 * TILE * TILE;

export function entry(tile: usize, row: i32, column: i32): usize {
  return tile + <usize>(row >> 3) * PANEL + <usize>(32 * column + 4 * (row & 7));
}
