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

/** The command line, with these commands. */
export async function createProgram(names: readonly string[] = COMMANDS): Promise<Command> {
  const { version, description }: Record<string, string> = createRequire(import.meta.url)('#package');
  const program = new Command('roadfield').description(description).version(version).exitOverride();
  program.addHelpText(
    'after',
    '\nExit status: 0 done and within limits, 1 a limit missed, 2 bad input or usage, 3 any other failure.',
  );
  const modules: { register(program: Command): void }[] = await Promise.all(
    names.map((name) => import(`./commands/${name}.js`)),
  );
  for (const module of modules) module.register(program);
  return program;
}

/** Runs the command that the process was started with, and sets its exit status. */
export async function main(): Promise<void> {
  // A reader such as `head` may close the pipe early; that is no failure of the job.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  try {
    const program = await createProgram(COMMANDS.includes(process.argv[2]) ? [process.argv[2]] : COMMANDS);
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
}
