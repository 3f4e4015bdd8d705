import { InputError } from './errors.ts';
import { parseQuantity } from './units.ts';

/** In watts. Nobody offers an antenna megawatts, so MW is not read as mW either: it is refused. */
const WATTS: Readonly<Record<string, number>> = {
  '': 1,
  kw: 1e3,
  w: 1,
  mw: 1e-3,
  uw: 1e-6,
  µw: 1e-6,
  μw: 1e-6,
  nw: 1e-9,
};
const DECIBELS: Readonly<Record<string, number>> = { dbm: 1e-3, dbw: 1 };

/** Reads `2.5mW`, `4 dBm` or `-26 dBW` as watts. A bare number is in watts. */
export function parsePower(value: string | number): number {
  const text = String(value).trim();
  const given = /\p{L}{0,9}$/u.exec(text)?.[0] ?? '';
  const unit = given.toLowerCase();
  if (given === 'MW' || !(Object.hasOwn(WATTS, unit) || Object.hasOwn(DECIBELS, unit))) {
    throw new InputError(`"${value}" is not a power: write a number in kW, W, mW, µW, nW, dBm or dBW`);
  }
  const number = parseQuantity(text.slice(0, text.length - given.length), 'number');
  const watts = Number(
    (unit in DECIBELS ? DECIBELS[unit] * 10 ** (number / 10) : number * WATTS[unit]).toPrecision(15),
  );
  if (!(watts > 0 && Number.isFinite(watts)))
    throw new InputError(`"${value}" must be more than 0 W; a level needs its unit, as in -10dBm`);
  return watts;
}
