// npm run bench [-- NAME… | --all]: runs the benchmarks of this folder and prints one table.
import { fork } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { describeHardware, isMet, renderTable } from './markdown.ts';
import type { Measurement } from './measurement.ts';

interface Benchmark {
  readonly name: string;
  readonly slow: boolean;
}

/** Read as text: a file that is no benchmark may do its work on being imported. */
function discover(): Benchmark[] {
  const files = readdirSync(new URL('.', import.meta.url)).filter((file) => file.endsWith('.ts'));
  return files.sort().flatMap((file) => {
    const source = readFileSync(new URL(file, import.meta.url), 'utf8');
    if (!/^export (async function|function|const) measure\b/m.test(source)) return [];
    return { name: file.slice(0, -'.ts'.length), slow: /^export const slow\b[^=]*= true/m.test(source) };
  });
}

/** Each has a process of its own, so that none inherits another's plans, garbage or compiled code. */
function runAlone(name: string): Promise<Measurement[] | undefined> {
  const child = fork(fileURLToPath(new URL('child.ts', import.meta.url)), [name], {
    serialization: 'advanced',
    stdio: ['ignore', process.stderr, 'inherit', 'ipc'],
  });
  let measurements: Measurement[] | undefined;
  child.on('message', (message: { measurements?: Measurement[] }) => {
    measurements ??= message.measurements;
  });
  return new Promise((resolve, reject) => child.on('error', reject).on('close', () => resolve(measurements)));
}

const benchmarks = discover();
const listed = benchmarks.map(({ name, slow }) => (slow ? `${name} (slow)` : name)).join(', ');
const program = new Command('npm run bench --')
  .description('Runs the benchmarks and prints one Markdown table. Exits with 1 if a target is missed, 3 if one fails.')
  .argument('[names...]', `any of ${listed}; by default all but the slow ones`)
  .option('--all', 'the slow ones too')
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .parse();
const unknown = program.args.find((name) => !benchmarks.some((benchmark) => benchmark.name === name));
if (unknown !== undefined) program.error(`there is no benchmark "${unknown}": take any of ${listed}`);

// Without `--`, npm keeps the flag for itself and passes it on as a setting.
const all = program.opts().all || process.env.npm_config_all === 'true';
const chosen = benchmarks.filter(
  ({ name, slow }) => all || (program.args.length ? program.args.includes(name) : !slow),
);
const results = new Map<string, Measurement[]>();
let failed = false;
for (const { name } of chosen) {
  process.stderr.write(`bench: ${name}\n`);
  const measurements = await runAlone(name);
  failed ||= !measurements;
  results.set(name, measurements ?? [{ name: 'failed', value: NaN, unit: '', note: 'its error is printed above' }]);
}

const verdicts = [...results.values()].flat().flatMap((measurement) => isMet(measurement) ?? []);
const met = verdicts.filter(Boolean).length;
const skipped = program.args.length ? [] : benchmarks.filter((benchmark) => !chosen.includes(benchmark));
const rest = skipped.length
  ? ` Slow, and run only by name or with --all: ${skipped.map(({ name }) => name).join(', ')}.`
  : '';
console.log(`${describeHardware()}.\n\n${renderTable(results)}\n\n${met} of ${verdicts.length} targets met.${rest}`);
process.exitCode = failed ? 3 : met < verdicts.length ? 1 : 0;
