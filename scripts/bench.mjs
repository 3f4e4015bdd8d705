// npm run bench [-- NAME]: the benchmarks, after installing and building what they lack.
import { ensureBuild } from './setup/compile.mjs';
import { ensurePackages } from './setup/npm-packages.mjs';
import { handOver } from './setup/project.mjs';

ensurePackages();
await ensureBuild();
handOver('node_modules/tsx/dist/cli.mjs', ['bench/main.ts', ...process.argv.slice(2)]);
