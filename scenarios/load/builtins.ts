import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** What `validate` runs when given nothing. */
export const DEFAULT_SCENARIO = 'paper';

/** Each is a YAML file in data/. */
export const BUILTIN_NAMES: readonly string[] = [
  DEFAULT_SCENARIO,
  'sedan-grounds',
  'dipole',
  'bumper',
  'roof',
  'cloud',
  'low-arch',
  'high-arch',
  'band',
  'scale-model',
  'floors',
  'calibration',
  'realistic',
  'coupling',
  'saloon',
];

/** Where a file of the package's data is. */
export function dataPath(name: string): string {
  return join(dirname(createRequire(import.meta.url).resolve(`#data/${DEFAULT_SCENARIO}.yaml`)), name);
}
