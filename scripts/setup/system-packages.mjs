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
  const { findBrowser } = await import(pathToFileURL(join(ROOT, 'dist/reports/browser.js')).href);
  try {
    return Boolean(await findBrowser());
  } catch {
    // A setting names a browser that is not there. Installing another would not help, and the command says so.
    return true;
  }
}

/** For each Debian package, whether the machine has what it gives. @type {Record<string, () => boolean | Promise<boolean>>} */
const PRESENT = {
  chromium: hasBrowser,
  'poppler-utils': () => onPath('pdftotext') && onPath('pdftoppm'),
  nec2c: () => onPath('nec2c'),
  'redis-server': () => onPath('redis-server'),
  openssl: () => onPath('openssl'),
  'fonts-noto-cjk': () => Boolean(spawnSync('fc-list', [':lang=ja'], { encoding: 'utf8' }).stdout?.trim()),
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
  say(`on Debian, as root: apt-get install ${missing.join(' ')}`);
}
