import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const hasNec2c = !spawnSync('nec2c', ['-v']).error;
if (!hasNec2c) process.stderr.write('Skipped, because nec2c is not installed: reading its output\n');

/** What nec2c prints for a slanted, off-centre dipole and these cards. */
export function solve(folder, cards, geometryEnd = 'GE 0') {
  const deck = [
    'CM RADIATION PATTERNS',
    'CE',
    'GW 1 11 0.05 -0.1 0.1 0.2 0.2 0.4 0.001',
    geometryEnd,
    ...cards,
    'EN',
    '',
  ];
  writeFileSync(join(folder, 'deck.nec'), deck.join('\n'));
  spawnSync('nec2c', ['-i', 'deck.nec', '-o', 'deck.out'], { cwd: folder });
  return readFileSync(join(folder, 'deck.out'), 'utf8');
}
