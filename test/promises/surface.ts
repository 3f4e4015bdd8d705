// The names that programs outside rely on, as lists that can be held against a release's.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** Every key of some JSON, as `results[].enlDb`. */
export function keysOf(data, prefix = '') {
  if (Array.isArray(data)) return [...new Set(data.flatMap((entry) => keysOf(entry, `${prefix}[]`)))];
  if (typeof data !== 'object' || data === null) return [];
  return Object.entries(data).flatMap(([key, inner]) => [`${prefix}.${key}`, ...keysOf(inner, `${prefix}.${key}`)]);
}

/** Every key that a JSON schema allows. */
function schemaKeys(node, prefix = '') {
  if (typeof node !== 'object' || node === null) return [];
  return [
    ...Object.entries(node.properties ?? {}).flatMap(([key, inner]) => [
      `${prefix}.${key}`,
      ...schemaKeys(inner, `${prefix}.${key}`),
    ]),
    ...[node.anyOf, node.oneOf, node.allOf, node.items].flat().flatMap((inner) => schemaKeys(inner, prefix)),
  ];
}

/** The exported values, the flags and the scenario's keys of a built package. */
export async function surfaceOf(root) {
  const dist = (path) => join(root, 'dist', path);
  const exported = async (entry) =>
    Object.keys(await import(pathToFileURL(dist(`${entry}.js`)).href)).map((name) => `${entry} ${name}`);
  const flags = readdirSync(dist('help')).flatMap((file) =>
    [...readFileSync(dist(`help/${file}`), 'utf8').matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)/gm)].flatMap(([, ...names]) =>
      names.filter(Boolean).map((flag) => `${file.replace('.txt', '')} ${flag}`),
    ),
  );
  return {
    exports: [...(await exported('index')), ...(await exported('testing'))],
    flags,
    scenarioKeys: [...new Set(schemaKeys(JSON.parse(readFileSync(dist('scenario.schema.json'), 'utf8'))))],
  };
}
