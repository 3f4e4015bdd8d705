#!/usr/bin/env node
// Loading commander takes as long as starting Node, so plain requests for help are answered with what the build wrote.
import { createRequire } from 'node:module';

// An import of node:fs would load every lazy part of it, the streams too.
const { readFileSync, writeSync }: typeof import('node:fs') = createRequire(import.meta.url)('node:fs');

function printedHelp(args: readonly string[]): boolean {
  const request = /^(?:([a-z]+)\n)?(?:--help|-h)$/.exec(args.join('\n'));
  if (!request) return false;
  try {
    writeSync(1, readFileSync(new URL(`../help/${request[1] ?? 'roadfield'}.txt`, import.meta.url)));
    return true;
  } catch {
    return false;
  }
}

if (!printedHelp(process.argv.slice(2))) await (await import('./program.ts')).main();
