import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT, say, step } from './project.mjs';

/** @param {string} program */
function onPath(program) {
  const name = process.platform === 'win32' ? `${program}.exe` : program;
  return (process.env.PATH ?? '').split(delimiter).some((folder) => folder && existsSync(join(folder, name)));
}

async function hasBrowser() {
  const { findBrowsers } = await import(pathToFileURL(join(ROOT, 'dist/reports/browser.js')).href);
  // Where a setting names the browser, installing another would not help, and the command says what is wrong.
  if (process.env.ROADFIELD_BROWSER) return true;
  // Ubuntu's `chromium-browser` may be a stub that only asks for a snap. On Windows `--version` opens a window.
  const works = (path) =>
    process.platform === 'win32' || spawnSync(path, ['--version'], { timeout: 20_000 }).status === 0;
  return findBrowsers().some(works);
}

/** For each Debian package, whether the machine has what it gives. @type {Record<string, () => boolean | Promise<boolean>>} */
const PRESENT = {
  chromium: hasBrowser,
  'poppler-utils': () => onPath('pdftotext') && onPath('pdftoppm'),
  nec2c: () => onPath('nec2c'),
  'redis-server': () => onPath('redis-server'),
  openssl: () => onPath('openssl'),
};

/** @param {string[]} packages @returns {string | undefined} Why they could not be installed. */
function aptInstall(packages) {
  if (!onPath('apt-get')) return 'this system has no apt-get';
  const root = process.getuid?.() === 0;
  if (!root && !onPath('sudo')) return 'that needs root, and there is no sudo';
  say(`installing ${packages.join(', ')} with ${root ? '' : 'sudo '}apt-get`);
  // sudo may ask for a password only where somebody can type it.
  const sudo = process.stdin.isTTY ? [] : ['-n'];
  if (!root && !step('sudo', [...sudo, 'true'])) return 'sudo refused';
  const frontend = 'DEBIAN_FRONTEND=noninteractive';
  /** @param {string[]} args */
  const apt = (args) => {
    const command = [frontend, 'apt-get', '-qq', '-o', 'DPkg::Lock::Timeout=120', ...args];
    return root ? step('env', command) : step('sudo', [...sudo, 'env', ...command]);
  };
  // One dead source fails the update and may not matter, so the install decides.
  apt(['update']);
  return apt(['install', '-y', '--no-install-recommends', ...packages]) ? undefined : 'apt-get failed';
}

/** The name under each other installer. A package that one lacks has an empty name. @type {Record<string, Record<string, string>>} */
const ELSEWHERE = {
  'brew install': { chromium: 'google-chrome', 'poppler-utils': 'poppler', 'redis-server': 'redis', nec2c: '' },
  'winget install': { chromium: 'Google.Chrome', 'poppler-utils': '', 'redis-server': '', nec2c: '', openssl: '' },
  'dnf install': { 'redis-server': 'redis' },
  'pacman -S': { 'poppler-utils': 'poppler', 'redis-server': 'redis', nec2c: '' },
};

/** How to install these by hand on this system. @param {string[]} packages @returns {string[]} */
function advice(packages) {
  const linux = onPath('apt-get') ? undefined : Object.keys(ELSEWHERE).find((command) => onPath(command.split(' ')[0]));
  const command = { darwin: 'brew install', win32: 'winget install' }[process.platform] ?? linux;
  if (!command)
    return [`on Debian, as root: apt-get install ${packages.join(' ')}; elsewhere, put the same programs on PATH`];
  const names = packages.map((name) => ELSEWHERE[command][name] ?? name);
  const others = packages.filter((_, i) => !names[i]);
  return [
    ...(others.length < names.length ? [`try: ${command} ${names.filter(Boolean).join(' ')}`] : []),
    ...(others.length > 0 ? [`get ${others.join(', ')} from the makers, and put the programs on PATH`] : []),
  ];
}

/**
 * Installs those of the Debian packages that the machine lacks. Where it cannot, it says so and returns.
 * @param {string[]} packages @param {string} consequence What will not work without them.
 */
export async function ensureSystemPackages(packages, consequence) {
  const missing = [];
  for (const name of packages) if (!(await PRESENT[name]())) missing.push(name);
  if (missing.length === 0) return;
  const cause = aptInstall(missing);
  if (!cause) return;
  say(`could not install ${missing.join(', ')}: ${cause}. ${consequence}`);
  for (const line of advice(missing)) say(line);
}
