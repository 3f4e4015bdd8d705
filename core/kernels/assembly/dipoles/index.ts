// The emulator's sums over point dipoles. Nothing in the core uses them.
export { farField, nearField } from './free-space';
export { BLOCK } from './layout';
export { reflectedField } from './reflected';

/** The first byte that the caller may use. */
export function firstFreeByte(): usize {
  return (__heap_base + 15) & ~15;
}
