import { realpathSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { isProgram } from '../formats/program.ts';

const COMMANDS = [
  'chromium',
  'chromium-browser',
  'google-chrome-stable',
  'google-chrome',
  'chrome',
  'microsoft-edge',
  'msedge',
];

function usualPlaces(env: NodeJS.ProcessEnv, platform: NodeJS.Platform): string[] {
  if (platform === 'win32') {
    const programs = ['Google/Chrome/Application/chrome.exe', 'Chromium/Application/chrome.exe'];
    return [...programs, 'Microsoft/Edge/Application/msedge.exe'].flatMap((program) =>
      [env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA].flatMap((root) =>
        root ? join(root, program) : [],
      ),
    );
  }
  if (platform === 'darwin') {
    return ['Google Chrome', 'Chromium', 'Microsoft Edge'].flatMap((name) =>
      ['/', env.HOME].flatMap((root) => (root ? join(root, `Applications/${name}.app/Contents/MacOS/${name}`) : [])),
    );
  }
  return [
    '/usr/bin/chromium',
    '/usr/bin/chromium-browser',
    '/opt/google/chrome/chrome',
    '/opt/microsoft/msedge/msedge',
    '/snap/bin/chromium',
  ];
}

/**
 * The paths of Chrome, Chromium or Edge, in the order in which to try them.
 * ROADFIELD_BROWSER, a path or a command, is the only place tried when it is set.
 * Otherwise: the settings that other tools use, PATH, and where the installers put them.
 */
export function findBrowsers(
  env: NodeJS.ProcessEnv = process.env,
  platform: NodeJS.Platform = process.platform,
): string[] {
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  const onPath = (command: string): string[] =>
    folders.map((folder) => join(folder, platform === 'win32' ? command.replace(/(\.exe)?$/i, '.exe') : command));
  const chosen = env.ROADFIELD_BROWSER;
  if (chosen) return (/[\\/]/.test(chosen) ? [resolve(chosen)] : onPath(chosen)).filter(isProgram).slice(0, 1);
  const settings = [env.PUPPETEER_EXECUTABLE_PATH, env.CHROME_PATH].flatMap((path) => path || []);
  const found = [...settings, ...COMMANDS.flatMap(onPath), ...usualPlaces(env, platform)].filter(isProgram);
  const real = found.map((path) => realpathSync(path));
  return found.filter((_, i) => real.indexOf(real[i]) === i);
}
