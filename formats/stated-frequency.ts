import { parseNumber } from './bytes/scanner.ts';
import { FREQUENCIES } from './table/columns.ts';

const STATEMENT =
  /\bfreq(?:uency)?\.?\s*(?:[[(]([kmg]?hz)[\])]\s*)?(?:[:=]\s*)?(\d+(?:[.,]\d*)?(?:[ed][+-]?\d+)?)\s*([kmg]?hz)?/i;

/** A frequency that a line of free text states with its unit: `Freq [GHz]: 1.5` or `Frequency = 3E+008 Hz`. */
export function statedFrequency(text: string): number | undefined {
  const [, unitBefore, digits = '', unitAfter] = STATEMENT.exec(text.slice(0, 1000)) ?? [];
  const unit = unitAfter ?? unitBefore;
  return unit ? inHertz(digits, unit) : undefined;
}

/** A number and a unit such as `GHz`, if they make a frequency above zero. */
export function inHertz(digits: string, unit = 'Hz'): number | undefined {
  const frequencyHz = Number(((parseNumber(digits) ?? 0) * FREQUENCIES[unit.toLowerCase()]).toPrecision(15));
  return frequencyHz > 0 && Number.isFinite(frequencyHz) ? frequencyHz : undefined;
}
