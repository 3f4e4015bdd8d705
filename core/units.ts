import { InputError } from './errors.ts';

/** Each unit's size in SI, or in degrees for an angle. */
const UNITS = {
  frequency: { Hz: 1, kHz: 1e3, MHz: 1e6, GHz: 1e9 },
  length: { m: 1, cm: 1e-2, mm: 1e-3, um: 1e-6, µm: 1e-6, km: 1e3, in: 0.0254, inch: 0.0254, ft: 0.3048 },
  angle: { deg: 1, '°': 1, degree: 1, degrees: 1, rad: 180 / Math.PI, mrad: 0.18 / Math.PI, arcmin: 1 / 60 },
  conductivity: { 'S/m': 1, 'mS/m': 1e-3 },
  level: { dB: 1 },
  time: { s: 1, ms: 1e-3, min: 60, h: 3600 },
  number: {},
} as const satisfies Record<string, Record<string, number>>;

export type Dimension = keyof typeof UNITS;

const QUANTITY = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(.*)$/i;

/** Reads `600MHz`, `0.6 GHz` or `-40cm`. A bare number is SI, or degrees for an angle. */
export function parseQuantity(value: string | number, dimension: Dimension): number {
  const units: Record<string, number> = UNITS[dimension];
  const names = Object.keys(units);
  const refuse = (cause: string): InputError =>
    new InputError(`"${value}" is not ${dimension === 'angle' ? 'an' : 'a'} ${dimension}: ${cause}`);
  const match = QUANTITY.exec(String(value).trim().replace('−', '-'));
  if (!match)
    throw refuse(names.length ? `write a number, with a unit if you like (${names.join(', ')})` : 'write digits');
  const [, digits, unit] = match;
  if (/^,\d/.test(unit)) throw refuse('write the decimal mark as a point, and no thousands separator');
  const name = names.find((known) => known.toLowerCase() === unit.toLowerCase());
  if (unit && !name) throw refuse(names.length ? `its unit must be one of ${names.join(', ')}` : 'it takes no unit');
  const size = name ? units[name] : 1;
  // Rounding the product makes 0.6 GHz and 600 MHz the same number.
  const result = size === 1 ? Number(digits) : Number((Number(digits) * size).toPrecision(15));
  if (!Number.isFinite(result)) throw refuse('it is too large');
  return result;
}

/** A number to `digits` significant figures, without trailing zeros. */
export function rounded(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}

/** `600 MHz`, `2.45 GHz`. */
export function formatFrequency(frequencyHz: number): string {
  const unit = (['GHz', 'MHz', 'kHz'] as const).find((name) => frequencyHz >= UNITS.frequency[name]) ?? 'Hz';
  return `${rounded(frequencyHz / UNITS.frequency[unit], 7)} ${unit}`;
}

/** The level that stands for an exact zero, so that no result is infinite. */
export const FLOOR_DB = -300;

/** 20·log10 of a ratio of amplitudes. */
export function amplitudeDb(ratio: number): number {
  return Math.max(FLOOR_DB, 20 * Math.log10(ratio));
}

/** 10·log10 of a ratio of powers. */
export function powerDb(ratio: number): number {
  return Math.max(FLOOR_DB, 10 * Math.log10(ratio));
}
