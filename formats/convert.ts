import type { Warning } from '../core/errors.ts';
import type { Field } from '../core/fields/field.ts';
import type { SphericalWaves } from '../core/waves/expansion.ts';
import type { ReadOptions } from './options.ts';
import { requireNearField } from './read.ts';
import { entryFor } from './registry.ts';
import { levelRemark } from './relative-levels.ts';
import { fieldsOf, openSource, wavesOf } from './source.ts';
import { checkFieldOutput, writeChunks, writeFields } from './write.ts';

/** Writes spherical waves as a TICRA .sph file, one block each. `metadata` is that of the field that they are of. */
export async function writeWaves(
  path: string,
  waves: SphericalWaves | readonly SphericalWaves[],
  metadata?: Field['metadata'],
): Promise<void> {
  const { printWaves } = await import('./ticra-sph.ts');
  await writeChunks(path, printWaves([waves].flat(), levelRemark([{ metadata }])));
}

/** Reads any known format and writes the one that the ending of `output` asks for. Returns the warnings of both. */
export async function convertFile(input: string, output: string, options: ReadOptions = {}): Promise<Warning[]> {
  checkFieldOutput(output, [input]);
  const warnings: Warning[] = [];
  const onWarning = (warning: Warning): void => {
    warnings.push(warning);
    options.onWarning?.(warning);
  };
  const { ending } = entryFor(output);
  const source = await openSource(input, { ...options, onWarning });
  if (ending === 'sph' && source.format.name === 'ticra-sph') {
    // The coefficients pass as they are, with no sampling in between.
    await writeWaves(
      output,
      (await Promise.all(source.blocks.map((block) => wavesOf(source, block)))) as SphericalWaves[],
      source.blocks[0].metadata,
    );
    return warnings;
  }
  const fields = await fieldsOf(source);
  if (ending === 'sph') for (const field of fields) if (field.kind === 'near-field') requireNearField(field, input);
  for (const warning of await writeFields(output, fields)) onWarning(warning);
  return warnings;
}
