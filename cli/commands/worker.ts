import type { Command } from 'commander';
import { count } from '../arguments.ts';
import { onInterrupt } from '../interrupt.ts';
import { say } from '../messages.ts';
import { hidingLogins, REDIS_HELP } from '../redis-flag.ts';
import { tuneThreads } from '../thread-tuning.ts';

async function run(flags: { redis: string; threads?: number }): Promise<void> {
  const { startWorker } = await import('../../campaigns/queue/worker.ts');
  tuneThreads();
  const worker = await startWorker({ ...flags, onMessage: say });
  const ending = await Promise.race([
    new Promise<NodeJS.Signals>(onInterrupt),
    worker.broken ?? new Promise<never>(() => {}),
  ]);
  if (ending instanceof Error) {
    say(`roadfield: ${ending.message}`);
    process.exit(3);
  }
  await worker.close();
  say('stopped');
  // BullMQ may still be waiting for a server that has gone silent.
  process.exit(0);
}

export function register(program: Command): void {
  hidingLogins(program)
    .command('worker')
    .summary("compute the cases of other machines' sweeps")
    .description(
      'Compute cases for every "roadfield sweep --redis" of this version, until stopped with Ctrl-C. A worker needs no shared disk: it runs scenarios only, starts no program, and opens no file that a job names.',
    )
    .requiredOption('--redis <url>', 'the Redis server that holds the queue')
    .option('--threads <count>', 'cases at a time (default: one for each core)', count('--threads'))
    .addHelpText('after', `${REDIS_HELP}\n\nExample:\n  roadfield worker --redis redis://queue.example:6379`)
    .action(run);
}
