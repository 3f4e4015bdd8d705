// npm runs this after `npm ci`, before `npm pack`, and in its own clone when it installs from a git URL.
import { cpSync, existsSync, lstatSync, mkdirSync, realpathSync, rmSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ensureBuild } from './setup/compile.mjs';
import { ensurePackages } from './setup/npm-packages.mjs';
import { ROOT, readJson } from './setup/project.mjs';

/**
 * `npm install --global git+…` passes --global on to the install that prepares its temporary clone. That one fetches
 * no compiler, and swaps the folder being installed into, dependencies and all, for a link to the clone.
 * @returns {string | undefined} That link, if this is such an install.
 */
function linkToTemporaryClone() {
  const prefix = process.env.npm_config_global_prefix;
  if (!prefix || !basename(ROOT).startsWith('git-clone')) return undefined;
  const path = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', readJson('package.json').name);
  const linked = existsSync(path) && lstatSync(path).isSymbolicLink() && realpathSync(path) === realpathSync(ROOT);
  return linked ? path : undefined;
}

/** @param {string} target */
function copyDependencies(target) {
  for (const [path, { dev }] of Object.entries(readJson('package-lock.json').packages)) {
    if (dev || path.lastIndexOf('node_modules/') !== 0 || !existsSync(join(ROOT, path))) continue;
    rmSync(join(target, path), { recursive: true, force: true, maxRetries: 5 });
    cpSync(join(ROOT, path), join(target, path), { recursive: true, verbatimSymlinks: true });
  }
}

const link = linkToTemporaryClone();
if (link) {
  unlinkSync(link);
  mkdirSync(link, { recursive: true });
  // What arrived through the link is only part of each package.
  rmSync(join(ROOT, 'node_modules'), { recursive: true, force: true, maxRetries: 5 });
  ensurePackages();
}
await ensureBuild();
if (link) copyDependencies(link);
