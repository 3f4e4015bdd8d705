import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { readDocument } from '../../formats/document.ts';
import { type Place, parseChecked, refusal } from '../../formats/settings/problems.ts';
import { suggestion } from '../../formats/settings/suggestion.ts';
import { completed } from '../schema/defaults.ts';
import { problemsOf } from '../schema/rules.ts';
import { type Scenario, scenarioSchema } from '../schema/scenario.ts';
import { strayKeys, withoutEmptyKeys } from '../schema/stray-keys.ts';
import { BUILTIN_NAMES, dataPath } from './builtins.ts';

/** Where a scenario came from. `label` stands in front of every message about it. */
export interface Origin extends Place {
  /** Its name in results, unless it has a `name` key. Default: the label's file name. */
  readonly name?: string;
  /** What its paths are relative to. Default: the label's folder. */
  readonly folder?: string;
}

/** A scenario as it was written, before any check. */
export interface ScenarioDocument {
  readonly data: unknown;
  readonly origin: Required<Pick<Origin, 'name' | 'folder'>> & Origin;
}

const stem = (path: string): string => basename(path).replace(/\.(ya?ml|json)(\.gz)?$/i, '');

/** Checks plain data and fills in its defaults. It reads no file. `origin` may be just the path of the data's file. */
export function parseScenario(data: unknown, origin: string | Origin = 'scenario'): Scenario {
  const place = typeof origin === 'string' ? { label: origin } : origin;
  const { name = stem(place.label), folder = dirname(place.label) }: Origin = place;
  const filled = withoutEmptyKeys(data);
  const strays = strayKeys(filled);
  if (strays.length > 0) throw refusal(strays, place);
  const written = parseChecked(scenarioSchema, filled, place);
  const scenario = completed(written, filled as Record<string, unknown>, name, resolve(folder));
  const problems = problemsOf(scenario, written);
  if (problems.length > 0) throw refusal(problems, place);
  return scenario;
}

/** Reads a YAML or JSON file, or a built-in. A built-in's name always means the built-in; write `./roof` for a file. */
export async function scenarioDocument(nameOrPath: string): Promise<ScenarioDocument> {
  const builtIn = BUILTIN_NAMES.includes(nameOrPath);
  if (!builtIn && /^[\w-]*$/.test(nameOrPath) && !statSync(nameOrPath, { throwIfNoEntry: false })) {
    throw new InputError(
      `"${nameOrPath}" is neither a file nor a built-in scenario; ${suggestion(nameOrPath, BUILTIN_NAMES)}`,
    );
  }
  const path = builtIn ? dataPath(`${nameOrPath}.yaml`) : nameOrPath;
  const document = readDocument(path);
  const lineOf: Place['lineOf'] = (key) => document.lineOf([...key]);
  return {
    data: document.data,
    origin: { label: nameOrPath, name: stem(path), folder: resolve(dirname(path)), lineOf },
  };
}

export async function loadScenario(nameOrPath: string): Promise<Scenario> {
  const { data, origin } = await scenarioDocument(nameOrPath);
  return parseScenario(data, origin);
}

/** The built-in scenarios, the default first. */
export function listScenarios(): Promise<{ name: string; description: string }[]> {
  return Promise.all(
    BUILTIN_NAMES.map(async (name) => ({ name, description: (await loadScenario(name)).description ?? '' })),
  );
}
