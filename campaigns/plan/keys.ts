import { InputError } from '../../core/errors.ts';
import { formatKey, type KeyPath } from '../../formats/settings/problems.ts';

/** Where a scenario takes one word in place of a set of keys, the key that the word stands for. */
const SHORT_FORMS = new Map([
  ['range', 'preset'],
  ['vehicle.body', 'file'],
]);

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Reads `range.thetaMax`, `sources[0].position` or `sources.0.position`. */
export function parseKey(key: string): KeyPath {
  const parts = key.replace(/\[(\d+)\]/g, '.$1').split('.');
  if (parts.some((part) => !/^[^[\]]+$/.test(part) || part === '__proto__')) {
    throw new InputError('is not a scenario key: write it like range.thetaMax or sources[0].position');
  }
  return parts.map((part) => (/^\d+$/.test(part) ? Number(part) : part));
}

/** Whether one key is the other, or lies within it. */
export function overlap(a: KeyPath, b: KeyPath): boolean {
  return a.every((part, i) => i >= b.length || part === b[i]);
}

/** A copy of a document with one key set. What the key does not pass through is shared. */
export function withValue(node: unknown, path: KeyPath, value: unknown, depth = 0): unknown {
  if (depth === path.length) return value;
  const [part, here] = [path[depth], formatKey(path.slice(0, depth)) || 'the scenario'];
  const refuse = (cause: string): InputError => new InputError(`${formatKey(path)}: ${cause}`);
  const below = (child: unknown): unknown => withValue(child, path, value, depth + 1);
  if (typeof part === 'number') {
    // A list of one may be written as its entry.
    if (!Array.isArray(node) && part === 0) return [below(node)];
    if (!Array.isArray(node)) throw refuse(`${here} is not written out as a list in the scenario`);
    if (part >= node.length) throw refuse(`${here} has no entry ${part}: its entries are 0 to ${node.length - 1}`);
    return node.with(part, below(node[part]));
  }
  if (Array.isArray(node)) throw refuse(`${here} is a list: say which entry, as in ${here}[0].${part}`);
  const longForm = typeof node === 'string' && SHORT_FORMS.get(here);
  const keys = longForm ? { [longForm]: node } : (node ?? {});
  if (!isMapping(keys)) throw refuse(`${here} is ${JSON.stringify(node)} in the scenario, which has no keys`);
  return { ...keys, [part]: below(Object.hasOwn(keys, part) ? keys[part] : undefined) };
}
