import type { Command } from 'commander';
import { hideLogins } from '../campaigns/queue/address.ts';

export const REDIS_HELP = `
A Redis URL is redis://[[user]:password@]host[:port][/db], or rediss:// for TLS.
To keep the password off the command line, set ROADFIELD_REDIS_PASSWORD.`;

/** Commander quotes an option that it does not know, value and all. */
export function hidingLogins(command: Command): Command {
  return command.configureOutput({ outputError: (message, write) => write(hideLogins(message)) });
}
