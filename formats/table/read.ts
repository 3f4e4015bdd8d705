import { within } from '../../core/errors.ts';
import { type Lines, lineText } from '../bytes/lines.ts';
import { type AngleList, Samples } from '../canonical/samples.ts';
import type { Block } from '../format.ts';
import { quoted } from '../refusal.ts';
import { endsInQuotes, splitCells } from './cells.ts';
import { type Column, layoutOf, roleOf, squashed, USUAL_NAMES } from './columns.ts';
import { type ColumnNames, columnNames, type Facts, factOf, isComment, keyAndValue } from './header.ts';
import { RowReader } from './rows.ts';

const MOST_HEADER_LINES = 1000;

/** Rows that share their header lines. Tables that were joined end to end make several. */
interface Section {
  readonly facts: Facts;
  /** The facts that its own lines state, as against those carried over from the section before. */
  readonly stated: Set<string>;
  readonly metadata: Map<string, string>;
  readonly groups: Map<string, Group>;
}

/** The rows of one frequency, radius and block. */
interface Group {
  readonly frequency: number;
  readonly radius: number;
  readonly block: number;
  readonly line: number;
  readonly rows: RowReader;
  readonly samples: Samples;
}

class TableReader {
  readonly #lines: Lines;
  readonly #sections: Section[] = [];
  /** The group of the last row, and the last one of each frequency: quicker to find than by their keys. */
  #group: Group | undefined;
  readonly #recent = new Map<number, Group>();
  #section = this.#startSection({});
  #rows: RowReader | undefined;
  /** Column names whose next line may hold their units. */
  #names: { header: ColumnNames; line: number } | undefined;
  /** Lines above the column names, kept until the delimiter shows what a comma in them means. */
  readonly #preamble: [string, number][] = [];
  /** The start of a row whose quoted cell holds a line break. */
  #unfinished = '';

  constructor(lines: Lines) {
    this.#lines = lines;
  }

  #startSection(facts: Facts): Section {
    const section = { facts: { ...facts }, stated: new Set<string>(), metadata: new Map(), groups: new Map() };
    this.#sections.push(section);
    this.#forgetGroups();
    return section;
  }

  async read(): Promise<Block[]> {
    const lines = this.#lines;
    const onRow = (rows: RowReader): void => this.#addRow(rows);
    await lines.each(
      (bytes, start, end) => {
        if (end > start) this.#otherLine(lineText(bytes, start, end));
        return true;
      },
      (bytes, start, terminator) =>
        this.#rows && !this.#unfinished ? this.#rows.readPlain(bytes, start, terminator, onRow) : start,
    );
    if (this.#unfinished) throw lines.refusal('the file ends inside quotes');
    if (this.#names) this.#startRows(this.#names.header, this.#names.line);
    if (!this.#rows) throw lines.refusal(`the file ends with no line of column names, such as ${USUAL_NAMES}`);
    this.#rows.finish();
    const blocks = this.#sections.flatMap((section) => this.#blocksOf(section));
    if (blocks.length === 0) throw lines.refusal('the table has no rows');
    return blocks;
  }

  #otherLine(text: string): void {
    const line = this.#unfinished + text;
    this.#unfinished = '';
    if (/^[\s,;|"]*$|^```/.test(line) || /^[\s|:+]*[-=_]{3}[-=_\s|:+,;]*$/.test(line)) return;
    if (this.#rows && !isComment(line) && line.length < 2 ** 12 && endsInQuotes(line)) {
      this.#unfinished = `${line} `;
      return;
    }
    const header = columnNames(line);
    if (header) {
      this.#rows?.finish();
      this.#rows = undefined;
      this.#names = { header, line: this.#lines.number };
    } else if (this.#names && !isComment(line)) this.#lineUnderNames(line, this.#names.header, this.#names.line);
    else if (this.#rows) this.#lineAmongRows(line, this.#rows);
    else if (this.#preamble.length < MOST_HEADER_LINES) {
      if (!isComment(line) && /^(?:[\s,;"]*[-+\d.e]+(?=[\s,;"]|$)){6}/i.test(line.slice(0, 300))) {
        throw this.#lines.refusal(`numbers start here with no line of column names above, such as ${USUAL_NAMES}`);
      }
      this.#preamble.push([line, this.#lines.number]);
    } else throw this.#lines.refusal(`the header is longer than the limit of ${MOST_HEADER_LINES} lines`);
  }

  #lineUnderNames(line: string, header: ColumnNames, headerLine: number): void {
    const cells = splitCells(line, header.delimiter);
    const isUnit = (cell: string): boolean => /^(?:deg\w*|rad\w*|\w?hz|[mu]?vm?|[cm]?m|db\w*|)$/.test(squashed(cell));
    const isUnits = cells.every(isUnit);
    const withUnit = (name: string, i: number): string =>
      roleOf(name)?.unit ? name : `${name} ${cells[i] ?? ''}`.trim();
    const rows = this.#startRows(isUnits ? { ...header, names: header.names.map(withUnit) } : header, headerLine);
    if (!isUnits && endsInQuotes(line)) this.#unfinished = `${line} `;
    else if (!isUnits) this.#lineAmongRows(line, rows);
  }

  #startRows(header: ColumnNames, headerLine: number): RowReader {
    const layout = within(`${this.#lines.path}, line ${headerLine}`, () => layoutOf(header.names));
    this.#rows = new RowReader(this.#lines, header, layout, headerLine);
    this.#names = undefined;
    this.#forgetGroups();
    for (const [line, number] of this.#preamble.splice(0)) this.#headerLine(line, number, header);
    return this.#rows;
  }

  #lineAmongRows(line: string, rows: RowReader): void {
    if (isComment(line)) {
      this.#headerLine(line, this.#lines.number, rows.header);
      return;
    }
    rows.readLoose(line);
    this.#addRow(rows);
  }

  #headerLine(line: string, number: number, { delimiter }: ColumnNames): void {
    const [key, value] = keyAndValue(line) ?? [];
    if (!key || !value) return;
    const fact = within(`${this.#lines.path}, line ${number}`, () => factOf(key, value, delimiter === ';'));
    if (!fact) {
      const { metadata } = this.#section;
      if (isComment(line) && metadata.size < MOST_HEADER_LINES) metadata.set(key, value);
      return;
    }
    const [name] = Object.keys(fact) as (keyof Facts)[];
    const { facts, groups, stated } = this.#section;
    if (facts[name] !== undefined && facts[name] !== fact[name]) {
      if (groups.size > 0) this.#section = this.#startSection(facts);
      else if (stated.has(name)) {
        throw this.#lines.refusal(`${key} is ${quoted(value)} here, and something else on an earlier line`, number);
      }
    }
    Object.assign(this.#section.facts, fact);
    this.#section.stated.add(name);
  }

  #addRow(rows: RowReader): void {
    const { layout } = rows;
    const frequency = rows.cell(layout.frequency);
    const radius = rows.cell(layout.radius);
    const block = rows.cell(layout.block);
    let group = this.#group;
    if (group?.frequency !== frequency) group = this.#recent.get(frequency);
    if (group === undefined || group.radius !== radius || group.block !== block) {
      group = this.#groupFor(rows, frequency, radius, block);
    }
    this.#group = group;
    rows.convert();
    group.samples.add(rows.value(layout.theta), rows.value(layout.phi), rows.sample);
  }

  #groupFor(rows: RowReader, frequency: number, radius: number, block: number): Group {
    const { groups } = this.#section;
    const hasError95 = rows.layout.error95 !== undefined;
    const key = `${frequency} ${radius} ${block} ${hasError95}`;
    const line = this.#lines.number;
    const group = groups.get(key) ?? {
      frequency,
      radius,
      block,
      line,
      rows,
      samples: new Samples(this.#lines, 'continuous', hasError95),
    };
    groups.set(key, group);
    this.#recent.set(frequency, group);
    return group;
  }

  #forgetGroups(): void {
    this.#group = undefined;
    this.#recent.clear();
  }

  #blocksOf({ facts, metadata, groups }: Section): Block[] {
    // Rows come in any order, so the order of the frequencies must not depend on theirs.
    const ordered = [...groups.values()].sort(
      (a, b) => a.block - b.block || a.frequency - b.frequency || a.radius - b.radius,
    );
    return ordered.map(({ frequency, radius, line, rows, samples }) => {
      const { layout } = rows;
      const measured = (name: string, cell: number, column?: Column, stated?: number): number | undefined => {
        if (!column) return stated;
        const value = column.scale === 1 ? cell : Number((cell * column.scale).toPrecision(15));
        if (!(value > 0 && Number.isFinite(value))) throw this.#lines.refusal(`the ${name} must be above zero`, line);
        if (stated !== undefined && groups.size === 1 && Math.abs(value / stated - 1) > 1e-6) {
          throw this.#lines.refusal(`the ${name} is ${value} here and ${stated} in the header`, line);
        }
        return value;
      };
      const reach = ({ degrees }: AngleList): number => degrees.reduce((a, b) => Math.max(a, b, -b), 0);
      const phiReach = reach(samples.phis);
      if (!layout.phi.unit && phiReach > 2.5 && phiReach < 6.3 && reach(samples.thetas) < 3.15) {
        throw rows.unitRefusal(layout.phi);
      }
      const radiusM = measured('radius', radius, layout.radius, facts.radiusM);
      return {
        ...facts,
        kind: facts.kind ?? (radiusM === undefined ? undefined : 'near-field'),
        frequencyHz: measured('frequency', frequency, layout.frequency, facts.frequencyHz),
        radiusM,
        ...(metadata.size > 0 && { metadata: Object.fromEntries(metadata) }),
        content: samples,
      };
    });
  }
}

export function readTable(lines: Lines): Promise<Block[]> {
  return new TableReader(lines).read();
}
