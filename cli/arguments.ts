import { InputError, within } from '../core/errors.ts';
import { type Dimension, parseQuantity } from '../core/units.ts';

type Parser<T> = (text: string) => T;

/** The items of a list of quantities. PowerShell hands `1,2` over as `1 2`, so blanks part them too, but not `40 cm`. */
export function listItems(text: string): string[] {
  return text.includes(',') ? text.split(',') : text.trim().split(/\s+(?=[-+−]?\.?\d)/);
}

/** Reads a flag's value with its unit. */
export function quantity(flag: string, dimension: Dimension): Parser<number> {
  return (text) => within(flag, () => parseQuantity(text, dimension));
}

/** As `quantity`, for a value that must be more than zero. */
export function positive(flag: string, dimension: Dimension): Parser<number> {
  return (text) => {
    const value = quantity(flag, dimension)(text);
    if (value <= 0) throw new InputError(`${flag}: "${text}" must be more than zero`);
    return value;
  };
}

/** A whole number of at least `least`. */
export function count(flag: string, least = 1): Parser<number> {
  return (text) => {
    const value = quantity(flag, 'number')(text);
    if (!Number.isSafeInteger(value) || value < least) {
      throw new InputError(`${flag}: "${text}" must be a whole number of ${least} or more`);
    }
    return value;
  };
}
