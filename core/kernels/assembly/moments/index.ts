// The method of moments in single precision: filling a tile of the matrix, and the steps of its factorisation.
export { invertFactor } from './diagonal';
export { fillTile } from './fill';
export { addProduct, subtractProducts, transpose } from './product';
export { TILE } from './tile';

export function firstFreeByte(): usize {
  return (__heap_base + 63) & ~63;
}
