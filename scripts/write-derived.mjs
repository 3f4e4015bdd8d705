// The last step of the build: writes what only the compiled code can tell.
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scenarioJsonSchema } from '../dist/scenarios/json-schema.js';
import { ROOT } from './setup/project.mjs';

writeFileSync(join(ROOT, 'dist/scenario.schema.json'), `${JSON.stringify(scenarioJsonSchema(), null, 2)}\n`);

if (existsSync(join(ROOT, 'dist/cli/program.js'))) {
  // Each command's help, which the command prints without loading anything else.
  const program = await (await import('../dist/cli/program.js')).createProgram();
  const folder = join(ROOT, 'dist/help');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const command of [program, ...program.commands]) {
    let text = '';
    const writeOut = (piece) => {
      text += piece;
    };
    command.configureOutput({ writeOut, getOutHelpWidth: () => 80, getOutHasColors: () => false }).outputHelp();
    writeFileSync(join(folder, `${command.name()}.txt`), text);
  }
}
