import { InputError } from '../core/errors.ts';
import type { Box } from '../core/fields/box.ts';
import { listItems, quantity } from './arguments.ts';

/** Six lengths, X0,X1,Y0,Y1,Z0,Z1. */
export function box(flag: string): (text: string) => Box {
  return (text) => {
    const sides = listItems(text).map(quantity(flag, 'length'));
    if (sides.length !== 6) throw new InputError(`${flag}: "${text}" must be six lengths, X0,X1,Y0,Y1,Z0,Z1`);
    return [sides[0], sides[1], sides[2], sides[3], sides[4], sides[5]];
  };
}
