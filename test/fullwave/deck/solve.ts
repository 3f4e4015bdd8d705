import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LIGHT_SPEED } from '../../../core/constants.ts';
import { regularGrid } from '../../../core/fields/grid.ts';
import { parseNecOutput } from '../../../formats/nec-output.ts';
import { findSolver } from '../../../fullwave/nec2c/run.ts';
import { ask } from '../../../fullwave/wires/ask.ts';
import { patternRequest } from '../../../fullwave/wires/requests.ts';

/** Both solvers then have a wavelength of 1 m. */
export const AT_ONE_METRE = 'FR 0 1 0 0 299.8 0\nKH 0 0 0 0 100';
export const PATTERN_CARD = 'RP 0 7 12 1000 0 0 30 30';

export const faultDeck = (name) => readFileSync(new URL(`../../data/decks/${name}.nec`, import.meta.url), 'utf8');

/** What nec2c itself makes of a deck: the last of its runs. */
export async function byNec(deck, folder) {
  writeFileSync(join(folder, 'own.nec'), deck);
  execFileSync(findSolver(), ['-i', 'own.nec', '-o', 'own.out'], { cwd: folder, timeout: 20_000 });
  return (await parseNecOutput(readFileSync(join(folder, 'own.out'), 'latin1'), 'own.out')).at(-1);
}

export async function patternOf(model, grid = regularGrid(30), ground = undefined) {
  const problem = { subject: 'a test', model, frequencyHz: LIGHT_SPEED, ground };
  return (await ask(problem, [patternRequest(grid)], { cacheDir: false }))[0];
}

export function errorDb(values, expected) {
  const power = (parts) => parts.reduce((sum, part) => sum + part * part, 0);
  return 10 * Math.log10(power(expected.map((part, at) => part - values[at])) / power(expected));
}
