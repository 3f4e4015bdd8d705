import { describe, expect, it } from 'vitest';
import { InputError } from '../../../core/errors.ts';
import { externalCommand } from '../../../scenarios/external/command.ts';
import { runProgram } from '../../../scenarios/external/program.ts';
import { quoteWord, splitWords } from '../../../scenarios/external/words.ts';
import { runScenario } from '../../../scenarios/run/scenario.ts';
import { small } from '../support.ts';

const node = (script, ...words) => [process.execPath, '-e', script, '--', ...words];

describe('a command line', () => {
  it('is split at spaces outside quotes, with nothing expanded', () => {
    expect(splitWords(String.raw`"my tool" 'a b' c\ d $HOME *.csv C:\bin\x ""`)).toEqual([
      'my tool',
      'a b',
      'c d',
      '$HOME',
      '*.csv',
      String.raw`C:\bin\x`,
      '',
    ]);
  });

  it('reads back what is quoted for it', () => {
    const words = ["it's", 'a "b"', '{near}', '|', '', 'é ü'];
    expect(splitWords(words.map(quoteWord).join(' '))).toEqual(words);
  });

  it.each([
    ['tool {near} > {far}', 'without a shell'],
    ['tool "{near} {far}', 'does not close it'],
    ['tool {near}', 'must have {near}'],
    ['tool {near} {far} {frequncy}', 'did you mean "frequency"?'],
    [' ', 'is empty'],
  ])('is refused: %s', (line, message) => {
    expect(() => externalCommand(line)).toThrow(message);
  });
});

describe('a program', () => {
  it('has its failure reported with its output', async () => {
    const failing = runProgram(node('console.error("no licence"); process.exit(7)'), 60);
    await expect(failing).rejects.toThrow(/exit status 7[\s\S]*Its output ended:\nno licence/);
  });

  it('is stopped at its time limit', async () => {
    await expect(runProgram(node('setInterval(() => {}, 1000)'), 0.2)).rejects.toThrow('time limit of 0.2 s');
  });

  it('is bad input when it does not exist', async () => {
    await expect(runProgram(['./no-such-program'], 60)).rejects.toThrow(InputError);
  });

  it('is told the set-up, each value within its own argument', async () => {
    const words = node('console.log(process.argv.slice(3).join("|"))', '{near}', '{far}');
    const external = externalCommand([
      ...words,
      '{frequency}',
      'r={radius}',
      '{box}',
      '{wheelsZ}',
      '{floor}',
      '{ground}',
    ]);
    const grounds = [{ name: 'a b; c', permittivity: 3, conductivity: 0.1 }];
    await expect(runScenario(small({ grounds }), { external })).rejects.toThrow(
      /without writing its \{far\} file[\s\S]*\n150000000\|r=4\|-1,1.2,-0.6,0.6,-0.2,0.8\|-0.4\|absorber\|3,0.1$/,
    );
  });
});

it('a backslash in a Windows path escapes nothing', () => {
  const line = String.raw`C:\tools\nf2ff.cmd --dir C:\work\ --log "D:\my files\" C:\O'Neil {near}`;
  const words = ['C:\\tools\\nf2ff.cmd', '--dir', 'C:\\work\\', '--log', 'D:\\my files\\', "C:\\O'Neil", '{near}'];
  expect([splitWords(line, 'linux'), splitWords(line, 'win32')]).toEqual([words, words]);
  expect(splitWords('run work\\ {near}', 'win32')).toEqual(['run', 'work\\', '{near}']);
});
