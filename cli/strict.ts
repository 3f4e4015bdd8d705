import type { Command } from 'commander';
import { say, warningCount } from './messages.ts';

/** Adds `--strict`, under which a run that warned has missed a limit. Its files are written all the same. */
export function addStrictFlag(command: Command): void {
  command
    .optionsGroup('Options:')
    .option('--strict', 'exit with 1 if there is any warning')
    .hook('postAction', () => {
      const count = warningCount();
      if (!command.opts().strict || count === 0 || process.exitCode) return;
      say(
        `roadfield: ${count === 1 ? 'there was a warning' : `there were ${count} warnings`}, and --strict allows none`,
      );
      process.exitCode = 1;
    });
}
