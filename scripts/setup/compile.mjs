// Compiles the kernels to WebAssembly and the TypeScript to bundles, and brings dist/ in line with the result.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { withLock } from './build-lock.mjs';
import { ensurePackages } from './npm-packages.mjs';
import { filesUnder, giveUp, ROOT, readJson, say, step } from './project.mjs';

const DIST = join(ROOT, 'dist');
const ASSEMBLY = 'core/kernels/assembly';
const STAMP = join(DIST, '.stamp.json');
/** What write-derived.mjs makes from the compiled code. */
const DERIVED = /^(scenario\.schema\.json|help\/.*)$/;
const ASC = join(ROOT, 'node_modules/assemblyscript/bin/asc.js');
const ASC_FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort='];
const TSC = join(ROOT, 'node_modules/typescript/bin/tsc');
const ROLLUP = join(ROOT, 'node_modules/rollup');

/** @param {string} folder */
const under = (folder) => filesUnder(join(ROOT, folder)).map((file) => `${folder}/${file}`);

/** @param {string[]} files From the project's root. @param {string} [salt] */
function digest(files, salt = '') {
  const hash = createHash('sha256').update(salt);
  for (const file of files) hash.update(`\0${file}\0`).update(fs.readFileSync(join(ROOT, file)));
  return hash.digest('hex');
}

function sourceDigest() {
  const { exclude } = readJson('tsconfig.build.json');
  const folders = readJson('tsconfig.json').include.filter((name) => !name.includes('*') && !exclude.includes(name));
  const code = [...fs.readdirSync(ROOT).sort(), ...folders.flatMap(under)].filter((file) => file.endsWith('.ts'));
  const settings = ['package.json', 'package-lock.json', 'tsconfig.json', 'tsconfig.build.json'];
  return digest([...code, ...settings, 'scripts/setup/compile.mjs', 'scripts/bundle.mjs', 'scripts/write-derived.mjs']);
}

const outputs = () => filesUnder(DIST).filter((file) => !file.startsWith('.'));
const outputDigest = () => digest(outputs().map((file) => `dist/${file}`));

/** @returns {{ sources?: string, outputs?: string, kernels?: Record<string, string> }} */
function readStamp() {
  try {
    return JSON.parse(fs.readFileSync(STAMP, 'utf8'));
  } catch {
    return {};
  }
}

function isFresh() {
  try {
    const stamp = readStamp();
    return stamp.sources === sourceDigest() && stamp.outputs === outputDigest();
  } catch {
    // A file went away under us: another build is at work.
    return false;
  }
}

/** One module for each folder with an index.ts, and a second if it can use relaxed SIMD. @param {string} staging @returns {Record<string, string>} */
function compileKernels(staging) {
  const files = under(ASSEMBLY);
  const folders = files.filter((file) => /^[^/]+\/index\.ts$/.test(file.slice(ASSEMBLY.length + 1))).map(dirname);
  const common = files.filter((file) => !folders.some((folder) => file.startsWith(`${folder}/`)));
  const compiler = [readJson('node_modules/assemblyscript/package.json').version, ...ASC_FLAGS].join(' ');
  const before = readStamp().kernels ?? {};
  const stamps = {};
  for (const folder of folders) {
    const sources = digest([...under(folder), ...common], compiler);
    const stampOf = (wasm) => createHash('sha256').update(sources).update(fs.readFileSync(wasm)).digest('hex');
    const fuses = under(folder).some((file) => fs.readFileSync(join(ROOT, file)).includes('ASC_FEATURE_RELAXED_SIMD'));
    for (const [ending, ...flags] of [['wasm'], ...(fuses ? [['fused.wasm', '--enable', 'relaxed-simd']] : [])]) {
      const name = `${folder.slice(ASSEMBLY.length + 1)}.${ending}`;
      const [old, output] = [join(DIST, name), join(staging, name)];
      if (fs.existsSync(old)) fs.copyFileSync(old, output);
      const current = fs.existsSync(output) && stampOf(output) === before[name];
      const built =
        current || step(process.execPath, [ASC, `${folder}/index.ts`, '-o', output, ...ASC_FLAGS, ...flags]);
      stamps[name] = built ? stampOf(output) : '';
    }
  }
  return stamps;
}

/** Replaces changed files one by one and removes orphans, so that a running command never finds dist/ empty. */
function publish(/** @type {string} */ staging) {
  const staged = filesUnder(staging);
  for (const file of staged) {
    const [bytes, target] = [fs.readFileSync(join(staging, file)), join(DIST, file)];
    if (fs.existsSync(target) && bytes.equals(fs.readFileSync(target))) continue;
    fs.mkdirSync(dirname(target), { recursive: true });
    fs.writeFileSync(join(DIST, '.partial'), bytes);
    fs.renameSync(join(DIST, '.partial'), target);
  }
  for (const orphan of outputs().filter((file) => !staged.includes(file) && !DERIVED.test(file))) {
    fs.rmSync(join(DIST, orphan));
    for (let folder = dirname(join(DIST, orphan)); fs.readdirSync(folder).length === 0; folder = dirname(folder)) {
      fs.rmdirSync(folder);
    }
  }
  for (const command of Object.values(readJson('package.json').bin)) fs.chmodSync(join(ROOT, command), 0o755);
}

/** @returns {boolean} Whether every part compiled. Those that did are published either way. */
function compile() {
  say('building');
  const sources = sourceDigest();
  // Not a temporary folder, which a build that is killed would leave behind.
  for (const old of fs.readdirSync(DIST).filter((name) => name.startsWith('.build-'))) {
    fs.rmSync(join(DIST, old), { recursive: true, force: true });
  }
  const scratch = fs.mkdtempSync(join(DIST, '.build-'));
  const [modules, staging] = [join(scratch, 'modules'), join(scratch, 'dist')];
  try {
    fs.mkdirSync(staging);
    const kernels = compileKernels(staging);
    // Checking the types is the job of `npm run types`.
    const folders = ['--outDir', modules, '--declarationDir', staging];
    const emitted = step(process.execPath, [TSC, '-p', 'tsconfig.build.json', '--noCheck', ...folders]);
    if (!step(process.execPath, ['scripts/bundle.mjs', modules, staging])) return false;
    publish(staging);
    const described = step(process.execPath, ['scripts/write-derived.mjs']);
    const complete = emitted && described && Object.values(kernels).every(Boolean);
    fs.writeFileSync(STAMP, JSON.stringify(complete ? { sources, outputs: outputDigest(), kernels } : { kernels }));
    return complete;
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** Builds, unless dist/ is just what the sources give. */
export async function ensureBuild() {
  if (isFresh()) return;
  if (![TSC, ASC, ROLLUP].every(fs.existsSync)) ensurePackages();
  const built = await withLock(join(DIST, '.lock'), () => isFresh() || compile());
  if (!built) giveUp('the build failed; the cause is above');
}
