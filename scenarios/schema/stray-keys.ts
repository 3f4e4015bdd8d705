import { IMPAIRMENT_KEYS } from '../../emulator/impairments/impairments.ts';
import type { Problem } from '../../formats/settings/problems.ts';
import { scenarioSchema } from './scenario.ts';

/** Keys that end up at the top when their indent is lost, by the key that they belong under. */
const HOMES: Readonly<Record<string, readonly string[]>> = {
  range: ['radius', 'step', 'thetaMax', 'preset'],
  vehicle: ['box', 'wheelsZ', 'lift', 'body'],
  report: ['title', 'laboratory', 'customer', 'item', 'logo', 'template'],
  impairments: IMPAIRMENT_KEYS,
};

const hasKeys = (data: unknown): data is Record<string, unknown> =>
  typeof data === 'object' && data !== null && !Array.isArray(data);

/** A key whose every line is commented out is empty in YAML, and means no more than no key. */
export function withoutEmptyKeys(data: unknown): unknown {
  if (!hasKeys(data)) return data;
  const isKept = ([key, value]: [string, unknown]): boolean =>
    value != null || !Object.hasOwn(scenarioSchema.shape, key);
  return Object.fromEntries(Object.entries(data).filter(isKept));
}

/** Top-level keys that are spelt right, and belong elsewhere. */
export function strayKeys(data: unknown): Problem[] {
  return Object.keys(hasKeys(data) ? data : {}).flatMap((key) => {
    if (key === 'external' || key === 'command') {
      return [{ path: [key], message: 'unknown key; a scenario never names a program: give it with --external' }];
    }
    const home = Object.keys(HOMES).find((name) => HOMES[name].includes(key));
    return home ? [{ path: [key], message: `unknown key here; it belongs under ${home}` }] : [];
  });
}
