// npm start [-- ARGUMENTS]: `roadfield validate`, after installing and building what it lacks.
import { ensureBuild } from './setup/compile.mjs';
import { ensurePackages } from './setup/npm-packages.mjs';
import { handOver } from './setup/project.mjs';
import { ensureSystemPackages } from './setup/system-packages.mjs';

const args = process.argv.slice(2);
ensurePackages();
await ensureBuild();
if (!args.some((arg) => ['--no-pdf', '--help', '-h'].includes(arg))) {
  await ensureSystemPackages(['chromium'], 'The report will be HTML only; the PDF needs Chromium or Chrome.');
}
handOver('dist/cli/main.js', ['validate', ...args]);
