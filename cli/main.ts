#!/usr/bin/env node
import { createRequire } from 'node:module';

/** Help is written out by the build, because loading the parser takes longer than Node takes to start. */
function builtHelp(words: readonly string[]): string | undefined {
  if (words.length > 2 || !['--help', '-h'].includes(words[words.length - 1])) return undefined;
  const pages = new Map<string, string>(createRequire(import.meta.url)('#dist/help.json'));
  return pages.get(words.length === 2 ? words[0] : '');
}

// A reader such as `head` may close the pipe early; that is no failure of the job.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const help = builtHelp(process.argv.slice(2));
if (help === undefined) await (await import('./program.ts')).run();
else process.stdout.write(help);
