import { expect, it } from 'vitest';
import { parseQuantity } from '../../core/units.ts';

it.each([
  ['600MHz', 'frequency', 600e6],
  ['0.6 GHz', 'frequency', 600e6],
  ['6e8', 'frequency', 600e6],
  ['-40cm', 'length', -0.4],
  ['−400 mm', 'length', -0.4],
  ['1.5°', 'angle', 1.5],
  ['160 mS/m', 'conductivity', 0.16],
])('%s is read as a %s', (text, dimension, value) => expect(parseQuantity(text, dimension)).toBe(value));

it.each([
  ['4 GHz', 'length', /unit must be one of m, cm/],
  ['0,6 GHz', 'frequency', /decimal mark/],
  ['', 'length', /write a number/],
  ['1e999', 'length', /too large/],
])('"%s" is refused as a %s', (text, dimension, message) => {
  expect(() => parseQuantity(text, dimension)).toThrow(message);
});
