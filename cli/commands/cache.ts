import type { Command } from 'commander';
import type { StoreContents } from '../../formats/store-contents.ts';

const HELP = `
Plans and solved bodies are kept in ROADFIELD_CACHE, or else in the system's cache folder; "off" keeps nothing.
ROADFIELD_CACHE_GB bounds them (default 8). No result depends on what is kept.

Examples:
  roadfield cache
  roadfield cache --clear`;

const size = (bytes: number): string =>
  bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;

function inWords({ folder, bytes, limitBytes, kinds }: StoreContents): string {
  if (folder === null) return 'nothing is kept, as ROADFIELD_CACHE is off';
  const lines = kinds.map(
    (part) => `  ${part.kind}: ${size(part.bytes)} in ${part.files} file${part.files > 1 ? 's' : ''}`,
  );
  return [`${folder}: ${size(bytes)} of at most ${size(limitBytes)}`, ...lines].join('\n');
}

export function register(program: Command): void {
  program
    .command('cache')
    .summary('show or clear what is kept on disk')
    .description('Show what is kept on disk to make the next run quicker, or clear it.')
    .option('--clear', 'delete it all first')
    .option('--json', 'print JSON')
    .addHelpText('after', HELP)
    .action(async (flags: { clear?: boolean; json?: boolean }) => {
      const { clearCache, describeCache } = await import('../../formats/store-contents.ts');
      if (flags.clear) clearCache();
      const contents = describeCache();
      process.stdout.write(`${flags.json ? JSON.stringify(contents, null, 2) : inWords(contents)}\n`);
    });
}
