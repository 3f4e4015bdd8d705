import { printable } from './text.ts';

/** HTML, SVG or XML in which all text is already escaped. Handlebars writes it as it is. */
export class Markup {
  readonly #source: string;

  constructor(source: string) {
    this.#source = source;
  }

  toHTML(): string {
    return this.#source;
  }
}

type Part = Markup | string | number | false | undefined | readonly Part[];

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function source(part: Part): string {
  if (part === undefined || part === false) return '';
  if (part instanceof Markup) return part.toHTML();
  if (typeof part === 'number') return String(Math.round(part * 1000) / 1000);
  if (typeof part === 'string') return printable(part).replace(/[&<>"']/g, (letter) => ENTITIES[letter]);
  return part.map(source).join('');
}

/** A template tag that escapes every string put into it, rounds numbers, joins lists and drops what is absent. */
export function markup(literals: TemplateStringsArray, ...parts: readonly Part[]): Markup {
  return new Markup(literals.map((literal, i) => literal + source(parts[i])).join(''));
}
