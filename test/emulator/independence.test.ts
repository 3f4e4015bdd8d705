import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const folder = new URL('../../emulator/', import.meta.url);

test('the emulator imports none of the code that it is the reference for, and no package', () => {
  const imports = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .flatMap((name) =>
      [...readFileSync(new URL(name, folder), 'utf8').matchAll(/from '([^']+)'/g)].map(([, from]) => from),
    );
  expect(imports.length).toBeGreaterThan(100);
  const checked = /core\/(waves\/(?!expansion)|grounds\/(?!ground\.)|truncation|coupling)/;
  expect(imports.filter((from) => checked.test(from) || !/^(\.|node:)/.test(from))).toEqual([]);
});
