import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FONT_PACKAGES } from '../../reports/fonts.ts';
import { filesUnder, ROOT, readJson } from '../../scripts/setup/project.mjs';

const manifest = readJson('package.json');

/** The packages that the files under these folders import or require. */
function imported(folders) {
  const files = folders.flatMap((folder) => filesUnder(join(ROOT, folder)).map((file) => join(ROOT, folder, file)));
  const code = files.filter((file) => /\.m?[jt]s$/.test(file) && !file.endsWith('.d.ts'));
  const specifier =
    /(?:^(?:import|export|\})[^'\n]*from |\bimport\(|\brequire(?:\$\d+)?\(|meta\.url\)\()'((?:@[\w-]+\/)?\w[\w-]*)['/]/gm;
  return new Set(code.flatMap((file) => [...readFileSync(file, 'utf8').matchAll(specifier)].map(([, name]) => name)));
}

test('the dependencies are just what the built code imports', () => {
  const used = [...imported(['dist']), ...FONT_PACKAGES].filter((name) => name !== manifest.name);
  expect(used.sort()).toEqual(Object.keys(manifest.dependencies).sort());
});

test('each development dependency is a tool of the scripts, is imported, or has the types of what is', () => {
  const tools = ['@biomejs/biome', 'assemblyscript', 'tsx', 'typescript', 'node'];
  const used = new Set([...tools, ...imported(['dist', 'test', 'bench', 'scripts'])]);
  const names = Object.keys(manifest.devDependencies).map((name) => name.replace('@types/', ''));
  expect(names.filter((name) => !used.has(name))).toEqual([]);
});

test('the lock file matches package.json and names no registry', () => {
  const { packages } = readJson('package-lock.json');
  expect(packages[''].dependencies).toEqual(manifest.dependencies);
  expect(packages[''].devDependencies).toEqual(manifest.devDependencies);
  expect(Object.keys(packages).filter((path) => packages[path].resolved)).toEqual([]);
});

test('installing the package runs nothing, and leaves out the scripts that install system software', () => {
  expect(Object.keys(manifest.scripts).filter((name) => name.endsWith('install'))).toEqual([]);
  expect(manifest.files.filter((entry) => entry.startsWith('scripts'))).toEqual([]);
});
