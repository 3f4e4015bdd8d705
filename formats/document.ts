import { Composer, type CST, type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, Parser } from 'yaml';
import { formatCount, pastLimit } from '../core/limits.ts';
import { FILE_LIMITS } from './limits.ts';
import { quoted, refusalAt } from './refusal.ts';
import { readText } from './text.ts';

/** A YAML or JSON file as plain data. */
export interface ParsedDocument {
  readonly data: unknown;
  /** The line of a key or list entry, such as `['sources', 0, 'position']`; undefined when it is not there. */
  lineOf(path: readonly (string | number)[]): number | undefined;
}

type Refuse = (offset: number | undefined, cause: string) => Error;

/** The parser keeps its own stack, so depth is checked here before anything recurses over the tree. */
function checkNesting(tokens: readonly CST.Token[], refuse: Refuse): void {
  const pending = tokens.map((token): [CST.Token | null | undefined, number] => [token, 0]);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [token, depth] = next;
    if (token?.type === 'document') pending.push([token.value, depth]);
    if (!token || !('items' in token)) continue;
    if (depth >= FILE_LIMITS.documentNesting) throw tooDeep(token.offset, refuse);
    for (const item of token.items) pending.push([item.key, depth + 1], [item.value, depth + 1]);
  }
}

function tooDeep(offset: number | undefined, refuse: Refuse): Error {
  return refuse(offset, `the nesting is deeper than the limit of ${FILE_LIMITS.documentNesting} levels`);
}

/** Plain data with aliases and `<<` merges expanded, in time that is linear in its size. */
function plainData(root: unknown, refuse: Refuse): unknown {
  const anchors = new Map<string, unknown>();
  const targets = new Map<unknown, unknown>();
  let added = 0;
  const convert = (node: unknown, depth: number, aliasOffset?: number): unknown => {
    if (!isNode(node)) return null;
    const offset = aliasOffset ?? node.range?.[0];
    if (depth > FILE_LIMITS.documentNesting) throw tooDeep(offset, refuse);
    if (aliasOffset !== undefined && ++added > FILE_LIMITS.documentAliasValues) {
      throw refuse(offset, `aliases expand past the limit of ${formatCount(FILE_LIMITS.documentAliasValues)} values`);
    }
    if (isAlias(node)) {
      if (!targets.has(node)) targets.set(node, anchors.get(node.source));
      if (!targets.get(node)) throw refuse(offset, `the alias ${quoted(`*${node.source}`)} has no anchor before it`);
      return convert(targets.get(node), depth, offset ?? 0);
    }
    if (node.anchor && aliasOffset === undefined) anchors.set(node.anchor, node);
    if (isSeq(node)) return node.items.map((item) => convert(item, depth + 1, aliasOffset));
    if (!isMap(node)) return node.value;
    const entries = new Map<string, unknown>();
    const merged: [string, unknown][] = [];
    for (const pair of node.items) {
      const keyOffset = aliasOffset ?? (isNode(pair.key) ? pair.key.range?.[0] : offset);
      const key = convert(pair.key, depth + 1, aliasOffset);
      if (typeof key === 'object' && key !== null) throw refuse(keyOffset, 'a key must be a plain word');
      const value = convert(pair.value, depth + 1, aliasOffset);
      if (key === '<<') {
        for (const source of [value].flat().reverse()) {
          if (typeof source !== 'object' || source === null) throw refuse(keyOffset, '<< merges only sets of keys');
          for (const entry of Object.entries(source)) merged.push(entry);
        }
      } else if (entries.has(String(key))) throw refuse(keyOffset, `the key ${quoted(String(key))} is given twice`);
      else entries.set(String(key), value);
    }
    return Object.fromEntries([...merged, ...entries]);
  };
  return convert(root, 0);
}

function offsetOf(document: Document, path: readonly (string | number)[]): number | undefined {
  let node: unknown = document.contents;
  let marker = node;
  for (const key of path) {
    if (isAlias(node)) node = node.resolve(document);
    if (isMap(node)) {
      const pair = node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key));
      [marker, node] = [pair?.key, pair?.value];
    } else {
      node = isSeq(node) ? node.items[Number(key)] : undefined;
      marker = node;
    }
  }
  return isNode(marker) ? marker.range?.[0] : undefined;
}

/** Undoes what copying from a web page adds: a code fence, and no-break spaces where YAML needs plain ones. */
function withoutPasteMarks(text: string): string {
  const plain = text
    .replace(/^```\w*$/gm, '')
    .replace(/(?:^|[:,-])[ \u00a0]+/gm, (gap) => gap.replaceAll('\u00a0', ' '));
  // JSON files often carry whole-line comments.
  return /^\s*(?:\/\/|\{)/.test(plain) ? plain.replace(/^[ \t]*\/\/.*/gm, '') : plain;
}

/** The parser takes a kilobyte for each value, so a huge list is refused before it runs. */
function checkLists(source: string, path: string): void {
  let [entries, start] = [0, 0];
  const check = (): void => {
    const past = pastLimit(entries, FILE_LIMITS.documentList, 'entries');
    if (past) throw refusalAt(path, source.slice(0, start).split('\n').length, `this list has ${past}`);
  };
  for (let at = 0; at < source.length; at++) {
    const letter = source[at];
    if (letter === ',' || (letter === '-' && source[at + 1] === ' ')) entries++;
    else if (letter === ':' || letter === '[' || letter === ']' || letter === '{' || letter === '}') {
      check();
      [entries, start] = [letter === '[' ? 1 : 0, at];
    }
  }
  check();
}

/** Parses YAML, of which JSON is a part. `path` is only for messages. */
export function parseDocument(text: string, path: string): ParsedDocument {
  const counter = new LineCounter();
  const lineAt = (offset?: number): number | undefined =>
    offset === undefined ? undefined : counter.linePos(offset).line;
  const refuse: Refuse = (offset, cause) => refusalAt(path, lineAt(offset), cause);
  const source = withoutPasteMarks(text);
  checkLists(source, path);
  let tokens: CST.Token[];
  try {
    tokens = [...new Parser(counter.addNewLine).parse(source)];
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(undefined, refuse) : error;
  }
  checkNesting(tokens, refuse);
  const composer = new Composer({ schema: 'core', uniqueKeys: false, merge: false, resolveKnownTags: false });
  const documents = [...composer.compose(tokens)];
  const [problem] = documents.flatMap(({ errors }) => errors);
  if (problem) {
    const cause = problem.code === 'TAB_AS_INDENT' ? 'indent with spaces, not tabs' : problem.message;
    throw refuse(problem.pos[0], `this is not valid ${/\.json(\.gz)?$/i.test(path) ? 'JSON' : 'YAML'}: ${cause}`);
  }
  const [document, second] = documents.filter(({ contents }) => !isScalar(contents) || contents.value !== null);
  if (!document?.contents) throw refuse(undefined, 'the file is empty');
  if (second) throw refuse(second.range[0], 'a second document starts here; keep one to a file');
  return { data: plainData(document.contents, refuse), lineOf: (keys) => lineAt(offsetOf(document, keys)) };
}

/** Reads a YAML or JSON file within the limits on size, nesting and aliases. */
export function readDocument(path: string): ParsedDocument {
  return parseDocument(readText(path, FILE_LIMITS.documentBytes), path);
}
