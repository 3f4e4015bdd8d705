// npm run test:package: gets roadfield in each way that a user can, in a temporary folder, and runs its main job.
// A quick choice runs by default; `-- --all` adds the rest.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from './setup/project.mjs';

const scratch = mkdtempSync(join(tmpdir(), 'roadfield-package-'));
// Without the variables that `npm run` sets for this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_)|^npm_.*prefix$/.test(name)),
);
Object.assign(env, { npm_config_prefer_offline: 'true', npm_config_audit: 'false', npm_config_fund: 'false' });

/** @param {string} cwd @param {string[]} command @param {Record<string, string>} [variables] */
function run(cwd, [program, ...args], variables = {}) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    env: { ...env, ...variables },
    encoding: 'utf8',
    // A global install from git warns of each file that npm unpacks into the folder that it has swapped away.
    maxBuffer: 2 ** 28,
  });
  assert.equal(status, 0, `${program} ${args.join(' ')}\n${error ?? (stdout + stderr).slice(-4000)}`);
}

/** @param {string} name */
function folder(name) {
  mkdirSync(join(scratch, name));
  return join(scratch, name);
}

/** @param {string} out */
function checkOutput(out) {
  const { results } = JSON.parse(readFileSync(join(out, 'results.json'), 'utf8'));
  assert.ok(results.some((row) => row.method === 'eqc' && row.pass && row.enlDb < -30));
  assert.match(readFileSync(join(out, 'report.html'), 'utf8'), /<svg/);
}

/** The working tree as a repository of its own, so that uncommitted changes are checked too. */
function snapshot() {
  const repository = folder('repository');
  const filter = (path) => !['.git', 'node_modules', 'dist', 'out'].includes(relative(ROOT, path));
  cpSync(ROOT, repository, { recursive: true, filter });
  run(repository, ['git', 'init', '--quiet']);
  run(repository, ['git', 'add', '--all']);
  const settings = ['user.name=check', 'user.email=check@example.invalid', 'commit.gpgsign=false'];
  run(repository, ['git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '--quiet', '-m', 'Snapshot']);
  return repository;
}

/** @param {string} name @param {string} source @param {'local' | 'global'} scope */
function checkInstall(name, source, scope) {
  process.stderr.write(`Installing from ${name}, ${scope}\n`);
  const cwd = folder(`${name}-${scope}`);
  const prefix = join(cwd, 'prefix');
  if (scope === 'local') writeFileSync(join(cwd, 'package.json'), '{ "private": true, "type": "module" }');
  run(cwd, ['npm', 'install', ...(scope === 'global' ? ['--global', '--prefix', prefix] : []), source]);
  const command = scope === 'global' ? join(prefix, 'bin/roadfield') : join(cwd, 'node_modules/.bin/roadfield');
  run(cwd, [command, 'validate', '--out', 'out']);
  checkOutput(join(cwd, 'out'));
  writeFileSync(join(cwd, 'campaign.yaml'), 'scenario: dipole\nvary: { frequency: [100 MHz, 150 MHz] }\n');
  run(cwd, [command, 'sweep', 'campaign.yaml', '--out', 'sweep', '--no-pdf']);
  checkOutput(join(cwd, 'sweep'));
  if (scope === 'global') return;
  const program = 'import { loadCampaign } from "roadfield"; import "roadfield/testing"; await loadCampaign("buyer");';
  run(cwd, [process.execPath, '--input-type=module', '-e', program]);
  assert.ok(existsSync(join(cwd, 'node_modules/roadfield/dist/scenario.schema.json')));
}

try {
  const repository = snapshot();
  process.stderr.write('npm start in a fresh clone\n');
  run(scratch, ['git', 'clone', '--quiet', repository, 'clone']);
  const clone = join(scratch, 'clone');
  run(clone, ['npm', 'start', '--', '--out', 'out', '--no-pdf'], { NODE_ENV: 'production' });
  checkOutput(join(clone, 'out'));

  const packed = folder('packed');
  run(clone, ['npm', 'pack', '--pack-destination', packed]);
  const tarball = join(packed, readdirSync(packed)[0]);
  rmSync(clone, { recursive: true });
  const gitUrl = `git+${pathToFileURL(repository)}`;
  checkInstall('tarball', tarball, 'local');
  checkInstall('git', gitUrl, 'global');
  if (process.argv.includes('--all')) {
    checkInstall('tarball', tarball, 'global');
    checkInstall('git', gitUrl, 'local');
  }
  process.stderr.write('Each of them ran.\n');
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
