import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../core/errors.ts';
import { checkOutput, writeAtomically } from '../formats/output.ts';
import { suggestion } from '../formats/settings/suggestion.ts';
import { BUILTIN_NAMES, dataPath } from './load/builtins.ts';
import { scenarioJsonSchema } from './schema/json-schema.ts';

const SCHEMA_FILE = 'roadfield.schema.json';

export interface InitOptions {
  /** A built-in to copy. Default: a starter with every common key explained. */
  readonly from?: string;
  /** Whether to replace the file if it exists. Default false. */
  readonly force?: boolean;
}

function checkNewYaml(path: string, force: boolean): void {
  if (!/\.ya?ml$/i.test(path)) throw new InputError(`${path}: a commented file is YAML, so its name ends in .yaml`);
  checkOutput(path, []);
  if (!force && existsSync(path)) throw new InputError(`${path} exists: name another file, or replace it with --force`);
}

/** Writes the example of a specification, for cellular, V2X and GNSS. */
export async function initSpecification(
  path: string,
  { force = false }: Pick<InitOptions, 'force'> = {},
): Promise<void> {
  checkNewYaml(path, force);
  await writeAtomically(path, await readFile(dataPath('specifications/example.yaml'), 'utf8'));
}

/** Writes a commented scenario, and beside it the JSON Schema unless that is there already. Gives the paths written. */
export async function initScenario(
  path: string,
  { from, force = false }: InitOptions = {},
): Promise<{ scenario: string; schema?: string }> {
  if (from !== undefined && !BUILTIN_NAMES.includes(from)) {
    throw new InputError(`"${from}" is not a built-in scenario; ${suggestion(from, BUILTIN_NAMES)}`);
  }
  checkNewYaml(path, force);
  const text = await readFile(dataPath(`${from ?? 'starter'}.yaml`), 'utf8');
  await writeAtomically(path, `# yaml-language-server: $schema=./${SCHEMA_FILE}\n${text}`);
  const schema = join(dirname(path), SCHEMA_FILE);
  if (!force && existsSync(schema)) return { scenario: path };
  await writeAtomically(schema, `${JSON.stringify(scenarioJsonSchema(), null, 2)}\n`);
  return { scenario: path, schema };
}
