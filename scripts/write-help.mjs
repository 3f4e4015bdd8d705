// A step of the build: writes the help of every command to the path given, for cli/main.ts to print.
import { writeFileSync } from 'node:fs';
import { buildProgram } from '../dist/cli/program.js';

const program = await buildProgram();
const pages = [program, ...program.commands].map((command) => {
  let text = '';
  const writeOut = (piece) => {
    text += piece;
  };
  command.configureOutput({ writeOut, getOutHelpWidth: () => 100 }).outputHelp();
  return [command === program ? '' : command.name(), text];
});
writeFileSync(process.argv[2], JSON.stringify(pages));
