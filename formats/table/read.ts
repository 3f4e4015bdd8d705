import { within } from '../../core/errors.ts';
import { type Lines, lineText } from '../bytes/lines.ts';
import { Samples } from '../canonical/samples.ts';
import type { Block, Warn } from '../format.ts';
import { quoted } from '../refusal.ts';
import { endsInQuotes, splitCells } from './cells.ts';
import { layoutOf, roleOf, squashed, USUAL_NAMES } from './columns.ts';
import { type Dialect, FIELD_TABLE, settle } from './conventions.ts';
import { type ColumnNames, columnNames, type Facts, factOf, isComment, keyAndValue } from './header.ts';
import { comparePorts, PortNames } from './ports.ts';
import { spheresOf } from './radii.ts';
import { RowReader } from './rows.ts';

const MOST_HEADER_LINES = 1000;
/** A lower frequency with no unit is more likely in MHz or GHz. */
const LEAST_HERTZ = 1e5;
const RELATIVE_LEVEL = 'in dB of no stated unit; gain needs a reference antenna';

/** Rows that share their header lines. Tables that were joined end to end make several. */
interface Section {
  readonly facts: Facts;
  /** The facts that its own lines state, as against those carried over from the section before. */
  readonly stated: Set<string>;
  readonly metadata: Map<string, string>;
  readonly groups: Map<string, Group>;
}

/** The rows of one frequency, block and port. */
interface Group {
  readonly frequency: number;
  readonly block: number;
  readonly port: number;
  readonly line: number;
  readonly rows: RowReader;
  readonly samples: Samples;
}

class TableReader {
  readonly #lines: Lines;
  readonly #warn: Warn;
  readonly #dialect: Dialect;
  readonly #ports: PortNames;
  readonly #sections: Section[] = [];
  /** The group of the last row, and the last one of each frequency and port: quicker to find than by their keys. */
  #group: Group | undefined;
  readonly #recent = new Map<number, Group[]>();
  #section = this.#startSection({});
  #rows: RowReader | undefined;
  /** Column names whose next line may hold their units. */
  #names: { header: ColumnNames; line: number } | undefined;
  /** Lines above the column names, kept until the delimiter shows what a comma in them means. */
  readonly #preamble: [string, number][] = [];
  /** The start of a row whose quoted cell holds a line break. */
  #unfinished = '';

  constructor(lines: Lines, warn: Warn, dialect: Dialect) {
    this.#warn = warn;
    this.#dialect = dialect;
    this.#lines = lines;
    this.#ports = new PortNames(lines);
  }

  #startSection(facts: Facts): Section {
    const section = { facts: { ...facts }, stated: new Set<string>(), metadata: new Map(), groups: new Map() };
    this.#sections.push(section);
    this.#forgetGroups();
    return section;
  }

  async read(): Promise<Block[]> {
    const lines = this.#lines;
    const onRow = (rows: RowReader): Samples => this.#addRow(rows);
    await lines.each(
      (bytes, start, end) => {
        if (end > start) this.#otherLine(lineText(bytes, start, end));
        return true;
      },
      (bytes, start, terminator) =>
        this.#rows && !this.#unfinished && !this.#rows.header.unfold
          ? this.#rows.readPlain(bytes, start, terminator, onRow)
          : start,
    );
    if (this.#unfinished) throw lines.refusal('the file ends inside quotes');
    if (this.#names) this.#startRows(this.#names.header, this.#names.line);
    if (!this.#rows) throw lines.refusal(`the file ends with no line of column names, such as ${USUAL_NAMES}`);
    this.#rows.finish(this.#warn);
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
      this.#rows?.finish(this.#warn);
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
    this.#rows = new RowReader(this.#lines, header, layout, headerLine, this.#ports);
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
    rows.readLoose(line, () => this.#addRow(rows));
  }

  #headerLine(line: string, number: number, { delimiter }: ColumnNames): void {
    const [key, value] = keyAndValue(line) ?? [];
    if (!key || !value) return;
    const fact = within(`${this.#lines.path}, line ${number}`, () => factOf(key, value, delimiter === ';'));
    if (fact?.frequencyHz && !/hz/i.test(key + value)) this.#doubtHertz(key, fact.frequencyHz, number);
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

  #doubtHertz(name: string, frequency: number, line: number): void {
    if (frequency >= LEAST_HERTZ) return;
    const cause = `${quoted(name)} is ${frequency} on line ${line} and has no unit, so it was read as ${frequency} Hz`;
    this.#warn('frequency-unit', `${cause}; if that is not meant, write it as in "Frequency [MHz]"`);
  }

  #addRow(rows: RowReader): Samples {
    const { layout } = rows;
    const frequency = rows.cell(layout.frequency);
    const block = rows.cell(layout.block);
    const port = rows.port();
    let group = this.#group;
    if (group?.frequency !== frequency || group.port !== port) group = this.#recent.get(frequency)?.[port + 1];
    if (group === undefined || group.block !== block) group = this.#groupFor(rows, frequency, block, port);
    this.#group = group;
    rows.convert();
    group.samples.add(rows.direction[0], rows.direction[1], rows.sample);
    return group.samples;
  }

  #groupFor(rows: RowReader, frequency: number, block: number, port: number): Group {
    const { groups } = this.#section;
    const key = `${frequency} ${block} ${port} ${rows.extras}`;
    const line = this.#lines.number;
    const group = groups.get(key) ?? {
      ...{ frequency, block, port, line, rows },
      samples: new Samples(this.#lines, this.#dialect.rule, rows.extras),
    };
    groups.set(key, group);
    const byPort = this.#recent.get(frequency) ?? [];
    byPort[port + 1] = group;
    this.#recent.set(frequency, byPort);
    return group;
  }

  #forgetGroups(): void {
    this.#group = undefined;
    this.#recent.clear();
  }

  #blocksOf({ facts, metadata, groups }: Section): Block[] {
    const { names } = this.#ports;
    // Rows come in any order, so the order of the frequencies and ports must not depend on theirs.
    const ordered = [...groups.values()].sort(
      (a, b) => a.block - b.block || a.frequency - b.frequency || comparePorts(names[a.port], names[b.port]),
    );
    return ordered.flatMap(({ frequency, port, line, rows, samples }) => {
      const { components, frequency: column } = rows.layout;
      if (column && !column.unit) this.#doubtHertz(rows.header.names[column.index], frequency, line);
      settle(samples, rows, this.#dialect, this.#warn);
      const spheres = samples.extras.includes('radiusM') ? spheresOf(samples) : [{ radiusM: undefined, samples }];
      const measured = (name: string, value?: number, stated?: number, tolerance = 1e-6): number | undefined => {
        if (value === undefined) return stated;
        if (!(value > 0 && Number.isFinite(value))) throw this.#lines.refusal(`the ${name} must be above zero`, line);
        if (stated !== undefined && groups.size * spheres.length === 1 && Math.abs(value / stated - 1) > tolerance) {
          throw this.#lines.refusal(`the ${name} is ${value} here and ${stated} in the header`, line);
        }
        return value;
      };
      const isRelative = components.some(({ form, first }) => form === 'db' && /^db(?:20|i)?$/.test(first.unit));
      const notes = { ...(isRelative && { level: RELATIVE_LEVEL }), ...Object.fromEntries(metadata) };
      const inHz = column && (column.scale === 1 ? frequency : Number((frequency * column.scale).toPrecision(15)));
      return spheres.map((sphere): Block => {
        // Beside a radius for each sample, the header's is the nominal one.
        const varies = sphere.samples.extras.includes('radiusM');
        const found = measured('radius', sphere.radiusM, facts.radiusM, varies ? 0.25 : undefined);
        const radiusM = varies ? (facts.radiusM ?? found) : found;
        return {
          ...facts,
          kind: facts.kind ?? (radiusM === undefined ? undefined : 'near-field'),
          // HFSS calls a far field rE.
          ...(/\(rE\w+\)/.test(rows.header.names[components[0].first.index]) && { likelyKind: 'far-field' }),
          frequencyHz: measured('frequency', inHz, facts.frequencyHz),
          radiusM,
          ...(port >= 0 && { port: names[port] }),
          ...(Object.keys(notes).length > 0 && { metadata: notes }),
          content: sphere.samples,
        };
      });
    });
  }
}

export function readTable(lines: Lines, warn: Warn, dialect: Dialect = FIELD_TABLE): Promise<Block[]> {
  return new TableReader(lines, warn, dialect).read();
}
