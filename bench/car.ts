import type { Box } from '../core/fields/box.ts';

/** The sedan's box and the height of its wheels, in the paper's range. */
export const CAR: Box = [-2.25, 2.25, -0.9, 0.9, -0.2, 1];
export const WHEELS_Z = -0.4;
