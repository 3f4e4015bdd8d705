#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { InputError } from '../core/errors.ts';

/** Each has a file in commands/ that exports `register`, and loads its real work only when it runs. */
const COMMANDS = [
  'validate',
  'init',
  'emulate',
  'transform',
  'ground',
  'compare',
  'info',
  'convert',
  'check',
  'sweep',
  'worker',
];

const { version, description } = createRequire(import.meta.url)('#package') as { version: string; description: string };
const program = new Command('roadfield').description(description).version(version).exitOverride();
program.addHelpText(
  'after',
  '\nExit status: 0 done and within limits, 1 a limit missed, 2 bad input or usage, 3 any other failure.',
);

// A reader such as `head` may close the pipe early; that is no failure of the job.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  const wanted = COMMANDS.includes(process.argv[2]) ? [process.argv[2]] : COMMANDS;
  const modules: { register(program: Command): void }[] = await Promise.all(
    wanted.map((name) => import(`./commands/${name}.js`)),
  );
  for (const module of modules) module.register(program);
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    const detail = error instanceof Error ? (process.env.ROADFIELD_DEBUG ? error.stack : error.message) : error;
    process.stderr.write(`roadfield: ${detail}\n`);
    process.exitCode = error instanceof InputError ? 2 : 3;
  }
}
