import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import Handlebars from 'handlebars';
import type { Warning } from '../core/errors.ts';
import type { Decision } from '../results/figures.ts';
import type { Block, Cell, Section, Table } from './blocks.ts';
import { type Branding, withTemplate } from './branding.ts';
import { FONTS_PLACE, withFonts } from './fonts.ts';
import type { Identity } from './identity.ts';
import { Markup } from './markup.ts';
import { clipped, printable } from './text.ts';
import type { Verdict } from './verdict.ts';

/** The panel on page one. */
export interface Headline {
  readonly state: Verdict | Decision;
  /** `Pass`, `Fail`, `No limit set`, … */
  readonly word: string;
  readonly text: string;
  readonly figures: readonly { readonly label: string; readonly value: string }[];
}

/** One scenario's part of a report. A report of one scenario has one chapter, without a title. */
export interface Chapter {
  readonly title?: string;
  readonly sections: readonly Section[];
}

/** What a template is given, besides the logo, style and script. docs/reports.md describes it. */
export interface Page extends Identity {
  /** The line above the title. */
  readonly kind: string;
  readonly method: string;
  readonly verdict: Headline;
  readonly summary: readonly Block[];
  readonly chapters: readonly Chapter[];
  readonly closing: readonly Section[];
}

const FOLDER = dirname(createRequire(import.meta.url).resolve('#templates/report.hbs'));
const read = (...path: string[]): string => readFileSync(join(FOLDER, ...path), 'utf8').replaceAll('\r\n', '\n');

let engine: typeof Handlebars | undefined;

function handlebars(): typeof Handlebars {
  if (engine) return engine;
  engine = Handlebars.create();
  engine.registerPartial('report', read('report.hbs'));
  for (const file of readdirSync(join(FOLDER, 'partials'))) {
    engine.registerPartial(basename(file, '.hbs'), read('partials', file));
  }
  return engine;
}

/** No text of the user's is longer than this on the page. */
const MOST_LETTERS = 4000;

function cleaned(value: unknown): unknown {
  if (typeof value === 'string') return printable(clipped(value, MOST_LETTERS));
  if (Array.isArray(value)) return value.map(cleaned);
  if (typeof value !== 'object' || value === null || value instanceof Markup) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, cleaned(inner)]));
}

function laidOut(table: Table): object {
  const rows = table.rows.map((row) =>
    row.map((given, i) => {
      const cell: Cell = typeof given === 'string' ? { text: given } : given;
      const barPercent = cell.bar === undefined ? undefined : (100 * cell.bar).toFixed(1);
      return { ...cell, barPercent, numeric: !table.columns[i].text, long: cell.text.length > 28 };
    }),
  );
  const letters = rows.flat().reduce((sum, cell) => sum + cell.text.length, 0);
  const headings = <T extends { label: string }>(all?: readonly T[]): object[] | undefined =>
    all?.map((each) => ({ ...each, label: clipped(each.label, 90), long: /\S{18}/.test(each.label) }));
  const [columns, groups] = [headings(table.columns), headings(table.groups)];
  return {
    ...table,
    columns,
    groups,
    rows,
    wide: table.columns.length > 10,
    compact: rows.length <= 12 && letters < 1500,
  };
}

/** Numbers the sections, figures and tables in the order in which they are read. */
function numbered(page: Page): object {
  const count = { figure: 0, table: 0, section: 0 };
  const block = (given: Block): object => {
    if (given.type === 'figure') return { ...given, number: ++count.figure };
    if (given.type === 'table') return { ...laidOut(given), number: given.caption && ++count.table };
    return given.type === 'listing' ? { ...given, compact: given.lines.length <= 60 } : given;
  };
  const section = (given: Section, chapter?: number, index = 0): object => ({
    ...given,
    number: chapter ? `${chapter}.${index + 1}` : String(++count.section),
    nested: chapter !== undefined,
    blocks: given.blocks.map(block),
  });
  const filled = (sections: readonly Section[]): Section[] => sections.filter(({ blocks }) => blocks.length > 0);
  return {
    ...page,
    // Long names are set smaller, so that the verdict stays on page one.
    crowded: [page.title, page.id, page.laboratory, page.customer, page.item, page.testDate].some(
      (text = '') => text.length > 120,
    ),
    summary: page.summary.map(block),
    chapters: page.chapters.map(({ title, sections }) => {
      const number = title === undefined ? undefined : ++count.section;
      return { title, number, sections: filled(sections).map((each, i) => section(each, number, i)) };
    }),
    closing: filled(page.closing).map((each) => section(each)),
  };
}

/** One self-contained HTML file, and what its fonts could not show. */
export interface RenderedPage {
  readonly html: string;
  readonly warnings: readonly Warning[];
}

/** The page, from the user's template or ours. */
export function renderPage(page: Page, { logo, template }: Branding): RenderedPage {
  const script = read('report.js');
  const data = {
    ...(cleaned(numbered(page)) as object),
    logo,
    style: new Markup(`${FONTS_PLACE}\n${read('report.css')}`),
    script: new Markup(script),
    scriptHash: new Markup(createHash('sha256').update(script).digest('base64')),
  };
  const render = (source: string): string => handlebars().compile(source, { preventIndent: true })(data);
  return withFonts(template ? withTemplate(template.path, () => render(template.source)) : render('{{> report}}'));
}
