import { Option } from 'commander';
import { checkLimit, WORK_LIMITS } from '../core/limits.ts';
import { count } from './arguments.ts';

/** `--threads`, which sets `ROADFIELD_THREADS` for all that the command does. */
export function threadsFlag(): Option {
  return new Option('--threads <count>', 'how many cores to use (default: all)').argParser((text) => {
    const threads = count('--threads')(text);
    checkLimit('--threads asks for', threads, WORK_LIMITS.threads, 'threads');
    process.env.ROADFIELD_THREADS = String(threads);
    return threads;
  });
}
