// How a run ends when it is interrupted, refused or hindered: a pipeline must never be misled.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../../scripts/setup/project.mjs';
import { SMALL, save, until } from '../campaigns/support.ts';
import { faultScan } from '../faults.ts';
import { MAIN, roadfield, scratchFolder } from './run.ts';

const cwd = scratchFolder();
const at = (name) => join(cwd, name);
const text = (name) => readFileSync(at(name), 'utf8');
const small = save(at('small.json'), { ...SMALL, limits: { eqc: -20 } });

function script(name, body) {
  writeFileSync(at(name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  return at(name);
}

/** A program that starts another, notes both their numbers and then hangs. */
const hanging = (name) => script(name, `sleep 600 &\necho $$ $! > "$0.new"\nmv "$0.new" "$0.pids"\nwait`);

function isRunning(pid) {
  try {
    // An orphan stays in the table until something reaps it.
    return (
      process.kill(pid, 0) && !(existsSync(`/proc/${pid}`) && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8')))
    );
  } catch {
    return false;
  }
}

/** Sends the signal once `program` runs, and expects nothing to be left. */
async function interrupt(args, program, signal, env = {}) {
  const TMPDIR = mkdtempSync(at('tmp-'));
  const child = spawn(process.execPath, args, { cwd, env: { ...process.env, ...env, TMPDIR }, stdio: 'ignore' });
  const ended = once(child, 'exit');
  await until(() => existsSync(`${program}.pids`));
  child.kill(signal);
  expect(await ended).toEqual([null, signal]);
  const pids = readFileSync(`${program}.pids`, 'utf8').trim().split(' ').map(Number);
  await until(() => !pids.some(isRunning));
  expect(readdirSync(TMPDIR)).toEqual([]);
}

describe('a signal ends the run, its children and its temporary files', () => {
  it.each(['SIGTERM', 'SIGINT', 'SIGHUP'])('%s while the browser is at work', async (signal) => {
    const browser = hanging(`browser-${signal}`);
    mkdirSync(at(signal));
    writeFileSync(at(`${signal}/junit.xml`), '<testsuites name="roadfield" failures="0"/>');
    await interrupt([MAIN, 'validate', small, '--out', signal], browser, signal, { ROADFIELD_BROWSER: browser });
    expect(text(`${signal}/junit.xml`)).toContain('stopped before its end');
  });

  it("through npm's script, while another's program runs", async () => {
    const program = hanging('external');
    const args = [join(ROOT, 'scripts/start.mjs'), small, '--no-pdf', '--out', at('started')];
    await interrupt([...args, '--external', `${program} {near} {far}`], program, 'SIGTERM');
  });

  it("while a campaign's thread runs nec2c", async () => {
    const program = hanging('nec2c');
    writeFileSync(at('wire.nec'), 'CE\nGW 1 5 0 0 0.5 0 0 1.5 0.001\nGE 0\nEX 0 1 3 0 1\nEN\n');
    const scenario = { frequency: 1e8, range: SMALL.range, fullWave: { deck: 'wire.nec' } };
    const campaign = save(at('wire.json'), { scenario, vary: { methods: ['zp'] } });
    await interrupt([MAIN, 'sweep', campaign, '--out', 'wire'], program, 'SIGTERM', { ROADFIELD_NEC2C: program });
  });
});

it('a failed run leaves an errored case in place of the last green one', () => {
  const args = ['validate', small, '--out', 'stale', '--no-pdf'];
  expect(roadfield(args, { cwd }).status).toBe(0);
  expect(text('stale/junit.xml')).toMatch(/errors="0".* time="\d/);
  const failing = script('failing', 'echo no licence; exit 7');
  expect(roadfield([...args, '--external', `${failing} {near} {far}`], { cwd }).status).toBe(3);
  expect(text('stale/junit.xml')).toMatch(/errors="1".*<error .*no licence/s);
});

it('a reader that closes both streams early changes no exit status', async () => {
  const campaign = save(at('band.json'), { scenario: SMALL, vary: { frequency: [1e8, 1.1e8] } });
  const child = spawn(process.execPath, [MAIN, 'sweep', campaign, '--out', 'piped', '--no-pdf', '--threads', '1'], {
    cwd,
  });
  child.stdout.destroy();
  child.stderr.destroy();
  expect(await once(child, 'exit')).toEqual([0, null]);
});

describe('a file that is open in a viewer, as Windows has it', () => {
  writeFileSync(
    at('viewer.mjs'),
    `import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    for (const [name, place, code] of [['renameSync', 1, 'EPERM'], ['rmSync', 0, 'EBUSY']]) {
      const real = fs[name];
      fs[name] = (...args) => {
        if (args[place].endsWith(process.env.OPEN)) throw Object.assign(new Error(code), { code });
        return real(...args);
      };
    }
    syncBuiltinESMExports();`,
  );
  const campaign = save(at('one.json'), { scenario: SMALL, vary: { frequency: [1e8] } });

  it.each([
    ['report.pdf', ['validate', small], ['junit.xml', 'report.html', 'results.json']],
    ['results.csv', ['sweep', campaign], ['cases', 'report.html', 'results.json']],
  ])('%s is named, and the rest is written', (OPEN, command, others) => {
    const args = ['--import', pathToFileURL(at('viewer.mjs')), MAIN, ...command, '--no-pdf', '--out', command[0]];
    const { status, stderr } = spawnSync(process.execPath, args, {
      cwd,
      env: { ...process.env, OPEN },
      encoding: 'utf8',
    });
    expect([status, stderr]).toEqual([3, expect.stringMatching(`${OPEN} is open in another program.*close it`)]);
    expect(readdirSync(at(command[0])).sort()).toEqual(others);
  });
});

describe('an oversize request is refused with its figure and the limit', () => {
  const dipole = JSON.stringify(SMALL.sources);
  const monopole = { type: 'monopole', position: [0, 0, 0], length: 1 };
  const cloud = { type: 'dipole-cloud', box: [0, 1, 0, 1, 0, 1], count: 10_000 };

  it.each([
    [
      `sources: ${dipole}\nfrequency: [${'1,'.repeat(3e6)}1]`,
      /line 2: this list has 3,000,001 entries, and the limit is 50,000/,
    ],
    [`sources: ${dipole}\nfrequency:\n${'- 1\n'.repeat(1e6)}`, /line 2: this list has 1,000,000 entries/],
    [JSON.stringify({ frequency: '900 GHz', sources: [monopole] }), /3,003 wavelengths long, and the limit is 500/],
    [JSON.stringify({ frequency: 1e8, sources: Array(200).fill(cloud) }), /2,000,000 point sources/],
    [JSON.stringify({ frequency: 1e8, range: { step: 0.1 }, sources: Array(9).fill(cloud) }), /5.8e\+11 pairs/],
    [`sources: ${dipole}\nfrequency: { from: 1e8, to: 6e8, count: 10000 }`, /make 399,600,000 samples/],
  ])('scenario %#', (scenario, cause) => {
    writeFileSync(at('large.yaml'), scenario);
    const { status, stderr } = roadfield(['emulate', 'large.yaml', '--out', 'large.csv'], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
  });

  it('--runs', () => {
    const { status, stderr } = roadfield(['check', '--runs', '1e9'], { cwd, timeout: 60_000 });
    expect([status, stderr]).toEqual([2, expect.stringContaining('1,000,000,000 runs, and the limit is 100,000')]);
  });

  it('--out-step', () => {
    const { status, stderr } = roadfield(['transform', faultScan('base'), '--out', 'x.csv', '--out-step', '0.01'], {
      cwd,
    });
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining('648,036,000 directions, and the limit is 30,000,000'),
    ]);
  });
});

it('takes lists as PowerShell hands them over', () => {
  const flags = ['--vehicle-box=-2.25 2.25 -90 cm 90 cm -.2 1.2 m', '--ground', '4.61 0', '--wheels-z=-40 cm'];
  const { stdout } = roadfield(
    ['transform', faultScan('base'), ...flags, '--method', 'zp', '--out', 'x.csv', '--json'],
    { cwd },
  );
  expect(JSON.parse(stdout).results[0]).toMatchObject({
    vehicleBox: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.2],
    ground: '4.61,0',
  });
});
