import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { giveUp, ROOT, readJson, say, step } from './project.mjs';

/** The packages of the lock file that are absent or at another version. @returns {string[]} */
export function stalePackages() {
  return Object.entries(readJson('package-lock.json').packages)
    .filter(([path, { version, optional }]) => {
      if (path === '') return false;
      const manifest = join(path, 'package.json');
      // An optional package is mostly a binary for another platform.
      return existsSync(join(ROOT, manifest)) ? readJson(manifest).version !== version : !optional;
    })
    .map(([path]) => path.replace(/.*node_modules\//, ''));
}

/** Brings node_modules in line with the lock file. */
export function ensurePackages() {
  const stale = stalePackages();
  if (stale.length === 0) return;
  const present = existsSync(join(ROOT, 'node_modules'));
  const more = stale.length > 3 ? ` and ${stale.length - 3} more` : '';
  say(present ? `installing npm packages: ${stale.slice(0, 3).join(', ')}${more}` : 'installing the npm packages');
  const args = [
    ...(present ? ['install', '--no-save'] : ['ci']),
    // The flags of an outer `npm install --global` or `npm pack --dry-run`, and NODE_ENV, reach us through the environment.
    ...['--include=dev', '--include=optional', '--global=false', '--location=project', '--dry-run=false'],
    ...['--ignore-scripts', '--no-audit', '--no-fund'],
  ];
  const npm = process.env.npm_execpath;
  const done = npm?.endsWith('npm-cli.js')
    ? step(process.execPath, [npm, ...args])
    : step('npm', args, { shell: process.platform === 'win32' });
  if (!done) giveUp('npm could not install the packages; its message is above');
}
