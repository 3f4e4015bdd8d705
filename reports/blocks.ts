import type { Decision } from '../results/figures.ts';
import type { Markup } from './markup.ts';
import { legendOf, type Plot } from './plots/traces.ts';
import type { Verdict } from './verdict.ts';

export interface Cell {
  readonly text: string;
  /** Small print after the text: `assumed`, or a mark that the notes explain. */
  readonly mark?: string;
  readonly tone?: Verdict | Decision | 'muted' | 'strong' | 'error';
  /** Draws a bar of this share of the cell's width, from 0 to 1. */
  readonly bar?: number;
}

export interface Column {
  readonly label: string;
  readonly unit?: string;
  /** Default: a number, set flush right. */
  readonly text?: boolean;
}

export interface Table {
  readonly type: 'table';
  readonly caption?: string;
  /** A row of headings above the columns' own. */
  readonly groups?: readonly { readonly label: string; readonly span: number }[];
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly (Cell | string)[])[];
  readonly notes?: readonly string[];
}

/** One or more plots under one caption, side by side where the page is wide enough. */
export interface Figure {
  readonly type: 'figure';
  /** For links and templates: `azimuth-cut`, `maps`, … */
  readonly key: string;
  readonly caption: string;
  readonly plots: readonly Markup[];
  /** How many plots stand in a row. */
  readonly across: number;
  readonly legend?: Markup;
}

export interface Fact {
  readonly label: string;
  readonly value: string;
  readonly mark?: string;
}

/** What a section is made of. Each type has a partial of its name. Every string is text, and is escaped. */
export type Block =
  | Table
  | Figure
  | { readonly type: 'paragraph'; readonly lead?: string; readonly text: string }
  | { readonly type: 'facts'; readonly facts: readonly Fact[] }
  | { readonly type: 'notice'; readonly lead: string; readonly items: readonly string[] }
  | { readonly type: 'listing'; readonly lines: readonly string[] };

export interface Section {
  /** For links and templates: `results`, `setup`, … */
  readonly key: string;
  readonly title: string;
  readonly blocks: readonly Block[];
}

export const paragraph = (text: string, lead?: string): Block => ({ type: 'paragraph', lead, text });

/** A figure of those plots that exist, under one legend; nothing if none does. */
export function figure(
  key: string,
  caption: string,
  given: readonly (Plot | false | undefined)[],
  across = 3,
): Figure[] {
  const plots = given.filter((plot) => !!plot);
  if (plots.length === 0) return [];
  const legend = legendOf(plots.flatMap((plot) => plot.traces));
  const drawings = plots.map((plot) => plot.drawing);
  return [{ type: 'figure', key, caption, plots: drawings, across: Math.min(across, plots.length), legend }];
}

/** A list that asks for attention; nothing if it is empty. */
export function notice(lead: string, items: readonly string[], most = 12): Block[] {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more are left out.`] : items;
  return items.length > 0 ? [{ type: 'notice', lead, items: shown }] : [];
}

/** A column and how to fill it. A cell that is undefined has no figure. */
export interface ColumnOf<Row> extends Column {
  /** Neighbours of one group stand under its name. */
  readonly group?: string;
  cell(row: Row): Cell | string | undefined;
}

/** Those columns that tell the rows apart. */
export function varying<Row>(rows: readonly Row[], columns: readonly ColumnOf<Row>[]): ColumnOf<Row>[] {
  return columns.filter((column) => new Set(rows.map((row) => column.cell(row))).size > 1);
}

/** A table of those columns that have something in them. */
export function tableOf<Row>(rows: readonly Row[], candidates: readonly (ColumnOf<Row> | false)[]): Table {
  const columns = candidates
    .filter((column) => column !== false)
    .map((column) => ({ ...column, cells: rows.map((row) => column.cell(row)) }))
    .filter(({ cells }) => cells.some((cell) => cell !== undefined));
  const groups: { label: string; span: number }[] = [];
  for (const { group = '' } of columns) {
    if (groups.at(-1)?.label !== group) groups.push({ label: group, span: 0 });
    groups[groups.length - 1].span++;
  }
  return {
    type: 'table',
    ...(groups.some((group) => group.label) && { groups }),
    columns: columns.map(({ label, unit, text }) => ({ label, unit, text })),
    rows: rows.map((_, i) => columns.map((column) => column.cells[i] ?? (column.text ? '' : '–'))),
  };
}
