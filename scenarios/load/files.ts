import { resolve } from 'node:path';
import type { KeyPath } from '../../formats/settings/problems.ts';
import type { InputFile } from '../../results/provenance.ts';
import { bodyFiles, fullWaveFiles } from '../schema/body.ts';
import type { Scenario } from '../schema/scenario.ts';
import { sourceFiles } from '../schema/sources.ts';
import { dataPath } from './builtins.ts';

/** In front of a path, it stands for the package's own data. */
const BUNDLED = 'roadfield:';

/** A file that a scenario names, and the key that names it. */
export interface NamedFile extends InputFile {
  readonly key: KeyPath;
}

type Mention = Omit<NamedFile, 'path'>;

/** Where a path of a scenario leads. */
export function locate(folder: string, name: string): string {
  return name.startsWith(BUNDLED) ? dataPath(name.slice(BUNDLED.length)) : resolve(folder, name);
}

/** A piece of a scenario with each of its files located. The keys are below the piece. */
export function locateWithin<T>(folder: string, piece: T, files: readonly Mention[]): T {
  const put = (node: unknown, [key, ...deeper]: KeyPath, path: string): unknown => {
    if (key === undefined) return path;
    const changed = { [key]: put((node as Record<string, unknown>)[key], deeper, path) };
    return Object.assign(Array.isArray(node) ? [] : {}, node, changed);
  };
  return files.reduce<unknown>((node, { key, name }) => put(node, key, locate(folder, name)), piece) as T;
}

/** Every file that the numbers of a run rest on. The report's logo and template are not among them. */
export function namedFiles(scenario: Scenario): NamedFile[] {
  const { folder, nearField, references = {}, sources = [], fullWave, vehicle } = scenario;
  const under = (prefix: KeyPath, files: readonly Mention[]): Mention[] =>
    files.map(({ key, name }) => ({ key: [...prefix, ...key], name }));
  const mentions: Mention[] = [
    ...(nearField ? [{ key: ['nearField'], name: nearField }] : []),
    ...Object.entries(references).map(([key, name]) => ({ key: ['references', key], name })),
    ...under(['sources'], sourceFiles(sources)),
    ...under(['fullWave'], fullWave ? fullWaveFiles(fullWave) : []),
    ...under(['vehicle', 'body'], vehicle.body ? bodyFiles(vehicle.body) : []),
  ];
  return mentions.map((mention) => ({ ...mention, path: locate(folder, mention.name) }));
}
