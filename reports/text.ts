import type { ThetaWindow } from '../core/metrics/enl.ts';
import { rounded } from '../core/units.ts';

/** With a true minus sign. */
export function fixed(value: number, digits = 1): string {
  const text = value.toFixed(digits);
  return Number(text) === 0 ? text.replace('-', '') : text.replace('-', '−');
}

/** To `digits` significant figures, with a true minus sign. */
export function short(value: number, digits = 4): string {
  return rounded(value, digits).replaceAll('-', '−');
}

/** With its sign, and with more digits where one would round a narrow miss to zero. */
export function signed(value: number): string {
  const size = Math.abs(value);
  const digits = size >= 0.095 || size === 0 ? 1 : size >= 0.0095 ? 2 : 3;
  return `${value < 0 ? '−' : '+'}${size.toFixed(digits)}`;
}

export function percent(share: number): string {
  const value = 100 * share;
  return `${value.toFixed((value > 0 && value < 9.95) || (value > 99.5 && value < 100) ? 1 : 0)} %`;
}

export function thetaRange([from, to]: ThetaWindow): string {
  return from === to ? `θ ${short(from)}°` : `θ ${short(from)}–${short(to)}°`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** `a`, `a and b`, `a, b and c`; past `most`, a count of the rest. */
export function listed(items: readonly string[], most = 6): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

export function clipped(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most - 1).replace(/\p{Surrogate}$/u, '')}…`;
}

/** Controls, halves of surrogate pairs, non-characters and the marks that reorder the text after them. */
const UNPRINTABLE = /(?![\n\t])[\p{Cc}\p{Surrogate}\p{Noncharacter_Code_Point}\u202a-\u202e\u2066-\u2069]/gu;

/** Text that cannot drive a terminal or break an XML parser. Line feeds and tabs stay. */
export function printable(text: string): string {
  return text.replace(/\r\n?/g, '\n').replace(UNPRINTABLE, '\ufffd');
}

export function oneLine(text: string): string {
  return printable(text).replace(/\s+/g, ' ').trim();
}

export function distinct<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}
