import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { readFields } from '../../formats/read.ts';
import { writeFields } from '../../formats/write.ts';
import { vehicle } from '../core/truncation/support.ts';
import { hasShared, SHARED } from '../shared.ts';
import { roadfield, scratchFolder } from './run.ts';

const cwd = scratchFolder();
const run = (line, ...more) => roadfield([...line.split(' '), ...more], { cwd });
const enl = (reference, test, ...more) => JSON.parse(run('compare --json', reference, test, ...more).stdout);
const sedan = (name) => fileURLToPath(new URL(`../../scenarios/data/sedan/${name}.csv.gz`, import.meta.url));
const BOX = '--vehicle-box=-2.25,2.25,-0.9,0.9,-0.2,1.0';
const ROAD = '--ground asphalt --wheels-z=-40cm';

beforeAll(async () => {
  const clouds = [150e6, 200e6].map((frequencyHz) => vehicle({ frequencyHz, step: 5 }));
  await writeFields(
    join(cwd, 'near.csv'),
    clouds.map(({ near }) => ({ ...near, metadata: { wheels_z_m: '-0.4' } })),
  );
  const grid = { ...clouds[0].near.grid, thetaDeg: clouds[0].near.grid.thetaDeg.filter((theta) => theta <= 90) };
  await writeFields(
    join(cwd, 'truth.csv'),
    clouds.map(({ exact, ground }) => exact({ grid }, ground('asphalt'))),
  );
});

describe('the sedan', () => {
  it.each([
    ['zp', -28],
    ['imf', -30.6],
    ['eqc', -32],
  ])('over asphalt with %s is within %d dB of full wave', (method, limit) => {
    expect(run(`transform ${BOX} ${ROAD} --method ${method} --out road.csv`, sedan('near-absorber')).status).toBe(0);
    expect(enl(sedan('far-asphalt'), 'road.csv').enlDb).toBeLessThanOrEqual(limit);
  });

  it('has a truncation error under −55 dB, whether the ground is applied at once or afterwards', () => {
    run(`ground ${ROAD} --out ideal.csv`, sedan('far-free'));
    run(`transform ${BOX} ${ROAD} --out once.csv`, sedan('near-absorber'));
    run(`transform ${BOX} --out free.sph`, sedan('near-absorber'));
    run(`ground free.sph ${ROAD} --frequency 600MHz --out after.csv`);
    expect(enl('ideal.csv', 'once.csv').enlDb).toBeLessThan(-55);
    expect(enl('once.csv', 'after.csv', '--theta=0:90').enlComplexDb).toBeLessThan(-120);
  });

  it.skipIf(!hasShared('the van measured over metal'))(
    'and the van are predicted for asphalt from a metal floor',
    () => {
      for (const [folder, box, limit] of [
        ['sedan-600-bumper-ifa', '-2.25,2.25,-0.9,0.9,0.2,1.4', -20],
        ['van-220-roof-monopole', '-2.2,2.0,-1.0,1.1,0.4,1.9', -36],
      ]) {
        const table = (name) => join(SHARED, 'vehicles', folder, `${name}.csv.gz`);
        const { stderr } = run(
          `transform --vehicle-box=${box} --floor pec --ground asphalt --wheels-z=0 -o m.csv`,
          table('near-pec'),
        );
        expect(stderr).toMatch(/hard to tell from its image/);
        expect(enl(table('far-asphalt'), 'm.csv').enlDb).toBeLessThanOrEqual(limit);
      }
    },
  );
});

describe('transform', () => {
  it('writes every frequency, for θ 0–180° in free space, with error bars', async () => {
    const { stdout } = run(`transform near.csv ${BOX} --out free.csv --json`);
    expect(JSON.parse(stdout).results.map(({ frequencyHz, hull }) => [frequencyHz, hull])).toEqual([
      [150e6, 'cylinder'],
      [200e6, 'cylinder'],
    ]);
    const fields = await readFields(join(cwd, 'free.csv'));
    expect(fields.map(({ grid, error95 }) => [grid.thetaDeg.at(-1), error95.length])).toEqual([
      [180, 37 * 72],
      [180, 37 * 72],
    ]);
  });

  it('names the box that it chose, and takes the height of the wheels from the table', () => {
    const { status, stderr } = run('transform near.csv --ground asphalt --out blind.csv');
    expect([status, stderr]).toEqual([0, expect.stringMatching(/no vehicle box was given.*inside the box -?\d/)]);
    const { enlDb, frequencies } = enl('truth.csv', 'blind.csv');
    expect(enlDb).toBe(Math.max(frequencies[0].enlDb, frequencies[1].enlDb));
    expect(enlDb).toBeLessThan(-45);
  });

  it('writes a report with the user’s words as text', () => {
    const { status } = run(`transform near.csv ${BOX} ${ROAD} --report report --no-pdf --customer`, '<b>Acme & Co</b>');
    const html = readFileSync(join(cwd, 'report/report.html'), 'utf8');
    expect([status, html.includes('&lt;b&gt;Acme &amp; Co'), html.includes('<b>Acme')]).toEqual([0, true, false]);
  });

  it.each([
    ['near.csv', /--out FILE, --report DIR/],
    ['missing.csv -o bad.csv', /missing\.csv/],
    ['truth.csv -o bad.csv', /truth\.csv.*far field/],
    ['near.csv -o near.csv', /near\.csv/],
    ['near.csv -o bad.csv --vehicle-box=1,2,3', /six lengths/],
    ['near.csv -o bad.csv --vehicle-box=-4,4,-1,1,0,1', /near\.csv: at 150 MHz: the vehicle does not fit/],
    ['near.csv -o bad.csv --ground tarmac', /--ground: "tarmac" is not a ground/],
    [`near.csv -o bad.csv ${BOX} --ground soil --wheels-z=0.4`, /under the ground/],
    ['near.csv -o bad.csv --iterations 5', /--iterations is for --method imf/],
    ['near.csv -o bad.csv --body car.nec', /give the ground too/],
    ['near.csv -o bad.csv --title T', /no --report/],
  ])('%s exits with 2 and writes nothing', (line, message) => {
    expect(run(`transform ${line}`)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
    expect(existsSync(join(cwd, 'bad.csv'))).toBe(false);
  });

  it('does not guess the height of the wheels', () => {
    writeFileSync(join(cwd, 'bare.csv'), readFileSync(join(cwd, 'near.csv'), 'utf8').replace(/^# wheels.*\n/m, ''));
    expect(run('transform bare.csv -o bad.csv --ground soil').stderr).toMatch(/--wheels-z=/);
  });
});

describe('compare', () => {
  it('exits with 1 past a limit, and with 2 for a window or files that make no sense', () => {
    const statusOf = (...flags) => run('compare', sedan('far-asphalt'), sedan('far-free'), ...flags).status;
    expect([statusOf('--limit=-18'), statusOf('--limit=-19'), statusOf('--theta', '90:70')]).toEqual([0, 1, 2]);
    expect(run('compare truth.csv', sedan('far-free')).stderr).toMatch(/nothing at 150 MHz/);
  });
});
