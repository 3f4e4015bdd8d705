// npm test [-- ARGUMENTS]: Vitest, after installing and building what the tests lack.
import { ensureBuild } from './setup/compile.mjs';
import { ensurePackages } from './setup/npm-packages.mjs';
import { handOver } from './setup/project.mjs';
import { ensureSystemPackages } from './setup/system-packages.mjs';

ensurePackages();
await ensureBuild();
await ensureSystemPackages(
  ['chromium', 'poppler-utils', 'nec2c', 'redis-server', 'openssl'],
  'The tests that need them will fail.',
);
process.env.NODE_ENV = 'test';
handOver('node_modules/vitest/vitest.mjs', ['run', ...process.argv.slice(2)]);
