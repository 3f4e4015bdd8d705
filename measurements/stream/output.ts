// Writes the patterns of all scans to one file. Printing a long table takes as long as some of the transform.
import type { Warning } from '../../core/errors.ts';
import type { FarField } from '../../core/fields/field.ts';
import { sampleCount } from '../../core/fields/grid.ts';
import type { Warn } from '../../formats/format.ts';
import { entryFor } from '../../formats/registry.ts';
import { layoutFor, type TableLayout, tableRows } from '../../formats/table/write.ts';
import { checkFields, warningsOf, writeChunks, writeFields } from '../../formats/write.ts';
import type { Product } from './frequency.ts';

/** One pattern, and the layout of a table that has only its rows. */
export interface Printing {
  readonly layout: TableLayout;
  readonly pattern: FarField;
}

export interface Printers {
  /** How many patterns they take at once. */
  readonly count: number;
  print(printing: Printing): Promise<Iterable<Uint8Array>>;
}

/** The text of a larger pattern is not held whole, and so is printed here as it is written. */
const MOST_SAMPLES = 300_000;

export function* printed({ layout, pattern }: Printing): Generator<Uint8Array> {
  checkFields([pattern]);
  yield* tableRows(layout, pattern, 0);
}

async function* tableOf(patterns: readonly FarField[], printers: Printers, warn: Warn): AsyncGenerator<Uint8Array> {
  const layout = layoutFor(patterns, warn);
  yield Buffer.from(layout.header);
  const ahead: Promise<Iterable<Uint8Array>>[] = [];
  for (const [index, pattern] of patterns.entries()) {
    const printing = { layout: { ...layout, frames: [layout.frames[index]] }, pattern };
    const text =
      sampleCount(pattern.grid) > MOST_SAMPLES ? Promise.resolve(printed(printing)) : printers.print(printing);
    // Its failure is thrown in its turn, unless an earlier one's is.
    text.catch(() => {});
    // Each thread has one in hand and one waiting, but a single one does not work beside this one.
    if (ahead.push(text) >= 2 * printers.count - 1) yield* (await ahead.shift()) ?? [];
  }
  for (const text of ahead) yield* await text;
}

export async function writeOutput(path: string, products: readonly Product[], printers?: Printers): Promise<Warning[]> {
  const patterns = products.flatMap(({ pattern }) => pattern ?? []);
  if (patterns.length > 0) {
    if (!printers || entryFor(path).ending !== 'csv') return writeFields(path, patterns);
    return warningsOf(path, (warn) => writeChunks(path, tableOf(patterns, printers, warn)));
  }
  const { writeWaves } = await import('../../formats/convert.ts');
  await writeWaves(
    path,
    products.flatMap(({ waves }) => waves ?? []),
    products[0].metadata,
  );
  return [];
}
