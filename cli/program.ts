import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { InputError } from '../core/errors.ts';
import { addStrictFlag } from './strict.ts';

/** Each loads its real work only when it runs. */
const COMMANDS: Record<string, () => Promise<{ register(program: Command): void }>> = {
  validate: () => import('./commands/validate.ts'),
  init: () => import('./commands/init.ts'),
  emulate: () => import('./commands/emulate.ts'),
  transform: () => import('./commands/transform.ts'),
  ground: () => import('./commands/ground.ts'),
  compare: () => import('./commands/compare.ts'),
  info: () => import('./commands/info.ts'),
  convert: () => import('./commands/convert.ts'),
  check: () => import('./commands/check.ts'),
  sweep: () => import('./commands/sweep.ts'),
  worker: () => import('./commands/worker.ts'),
  cache: () => import('./commands/cache.ts'),
};

const WARNING_COMMANDS = ['validate', 'emulate', 'transform', 'ground', 'compare', 'info', 'convert', 'sweep'];

/** The command line, with these commands. */
export async function createProgram(names: readonly string[] = Object.keys(COMMANDS)): Promise<Command> {
  const { version, description }: Record<string, string> = createRequire(import.meta.url)('#package');
  const program = new Command('roadfield').description(description).version(version).exitOverride();
  program.addHelpText(
    'after',
    '\nExit status: 0 done and within limits, 1 a limit missed, 2 bad input or usage, 3 any other failure.',
  );
  const modules = await Promise.all(names.map((name) => COMMANDS[name]()));
  for (const module of modules) module.register(program);
  for (const command of program.commands) if (WARNING_COMMANDS.includes(command.name())) addStrictFlag(command);
  return program;
}

/** Says what went wrong, and gives the exit status. */
function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const detail = error instanceof Error ? (process.env.ROADFIELD_DEBUG ? error.stack : error.message) : error;
  process.stderr.write(`roadfield: ${detail}\n`);
  return error instanceof InputError ? 2 : 3;
}

/** Runs the command that the process was started with, and sets its exit status. */
export async function main(): Promise<void> {
  // A reader such as `head` may close the pipe early; that is no failure of the job.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (!['EPIPE', 'EOF', 'EIO'].includes(error.code ?? '')) throw error;
    });
  }
  // Node's own status for these is 1, which would read as a missed limit.
  process.on('uncaughtException', (error) => process.exit(explain(error)));
  try {
    const program = await createProgram(Object.hasOwn(COMMANDS, process.argv[2]) ? [process.argv[2]] : undefined);
    await program.parseAsync();
  } catch (error) {
    process.exitCode = explain(error);
  }
}
