// Compiles the kernels to WebAssembly and the TypeScript to dist/.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readdirSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const assembly = join(root, 'core/kernels/assembly');

/** @param {string} script @param {string[]} args */
function run(script, args) {
  const { status } = spawnSync(process.execPath, [join(root, 'node_modules', script), ...args], {
    cwd: root,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

mkdirSync(join(root, 'dist'), { recursive: true });
for (const name of readdirSync(assembly)) {
  const folder = join(assembly, name);
  const output = join(root, 'dist', `${name}.wasm`);
  const edited = Math.max(...readdirSync(folder).map((file) => statSync(join(folder, file)).mtimeMs));
  if (existsSync(output) && statSync(output).mtimeMs > edited) continue;
  const partial = `${output}.${process.pid}.wasm`;
  const flags = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort='];
  run('assemblyscript/bin/asc.js', [join(folder, 'index.ts'), '-o', partial, ...flags]);
  renameSync(partial, output);
}
run('typescript/bin/tsc', ['-p', 'tsconfig.build.json']);
chmodSync(join(root, 'dist/cli/main.js'), 0o755);
