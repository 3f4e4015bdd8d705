import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { Document, isScalar, visit } from 'yaml';
import { InputError } from '../core/errors.ts';
import type { Provenance } from './outcome.ts';

export const VERSION: string = (createRequire(import.meta.url)('#package') as { version: string }).version;

/** A file that a result rests on: its name as the user wrote it, and where it is. */
export interface InputFile {
  readonly name: string;
  readonly path: string;
}

/** The same digest as `sha256sum` prints. */
export async function hashFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  try {
    for await (const chunk of createReadStream(path)) hash.update(chunk);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path}: ${code === 'ENOENT' ? 'no such file' : `cannot be read (${message})`}`);
  }
  return hash.digest('hex');
}

/** YAML as people write it, with lists of plain values on one line. */
export function toYaml(data: unknown): string {
  const document = new Document(data, { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.every(isScalar);
    },
  });
  return document.toString({ flowCollectionPadding: false, lineWidth: 100 });
}

/** What it takes to repeat a run with these settings on these files. */
export async function provenanceOf(
  settings: unknown,
  files: readonly InputFile[],
  seeds: Provenance['seeds'] = {},
): Promise<Provenance> {
  const inputs = [];
  for (const [path, name] of new Map(files.map((file) => [file.path, file.name]))) {
    inputs.push({ name, sha256: await hashFile(path) });
  }
  return { version: VERSION, settings: toYaml(settings), seeds, inputs };
}
