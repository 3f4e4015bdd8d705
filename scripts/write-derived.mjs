// The last step of the build: writes what only the compiled code can tell.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createProgram } from '../dist/cli/program.js';
import { scenarioJsonSchema } from '../dist/scenarios/schema/json-schema.js';
import { ROOT } from './setup/project.mjs';

writeFileSync(join(ROOT, 'dist/scenario.schema.json'), `${JSON.stringify(scenarioJsonSchema(), null, 2)}\n`);

// Each command's help, which the command prints without loading anything else.
const program = await createProgram();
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
