import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { closedPort, RedisServer } from '../../bench/redis-server.ts';
import { parseCampaign } from '../../campaigns/plan/campaign.ts';
import { PREFIX, QUEUE_NAME, sweepKeys } from '../../campaigns/queue/protocol.ts';
import { serve, startWorker } from '../../campaigns/queue/worker.ts';
import { sweep } from '../../campaigns/sweep.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { exactFarField } from '../../emulator/far-field.ts';
import { emulateNearField } from '../../emulator/near-field.ts';
import { writeFields } from '../../formats/write.ts';
import { scratchFolder } from '../cli/run.ts';
import { SMALL, save, start, storedCases, tables, until } from './support.ts';

const folder = scratchFolder();
const at = (name) => join(folder, name);
const PASSWORD = 'hush/7f3a';
const CASES = 40;
const band = at('band.json');
const stored = (out) => Object.keys(storedCases(at(out))).length;
const casesDone = (text) => text.match(/(?<=^case )\w+(?= .* done in)/gm) ?? [];

async function openServer(...settings) {
  const server = await RedisServer.start('--requirepass', PASSWORD, ...settings);
  const client = new Redis({ port: server.port, host: '127.0.0.1', password: PASSWORD, lazyConnect: true });
  onTestFinished(async () => {
    client.disconnect();
    await server.remove();
  });
  return { server, client, redis: `redis://:${PASSWORD}@127.0.0.1:${server.port}` };
}

/** As a process whose folder, home and temporary folder are its own. */
async function workerProcess(redis, name, base = process.env) {
  mkdirSync(at(name));
  const env = { ...base, HOME: at(name), TMPDIR: at(name), ROADFIELD_DEBUG: '1' };
  const worker = start(['worker', '--redis', redis, '--threads', '1'], { cwd: at(name), env });
  await until(() => worker.printed.includes('ready for cases'));
  return worker;
}

/** In this process, which saves loading everything again. */
async function workerHere(redis, open = startWorker) {
  const log = [];
  const worker = await open({ redis, threads: 1, onMessage: (message) => log.push(message) });
  onTestFinished(() => worker.close());
  return log;
}

const sweepProcess = (redis, out, options) =>
  start(['sweep', band, '--out', at(out), '--no-pdf', '--redis', redis], options);

beforeAll(async () => {
  const vary = {
    frequency: { from: '100 MHz', to: '190 MHz', count: CASES / 4 },
    'impairments.noise': [-60, -70, -80, -90],
  };
  await sweep(save(band, { scenario: SMALL, vary }), { out: at('local'), pdf: false, threads: 1 });
});

describe('the local result', () => {
  test('comes from two workers, each case once, and leaves nothing of the sweep in Redis', async () => {
    const { redis, client } = await openServer();
    const workers = await Promise.all(['one', 'two'].map((name) => workerProcess(redis, name)));
    expect(await new Queue(QUEUE_NAME, { connection: client, prefix: PREFIX }).getWorkersCount()).toBe(2);
    const run = sweepProcess(redis, 'shared');
    expect(await run.ended, run.printed).toBe(0);
    expect(tables(at('shared'))).toEqual(tables(at('local')));

    for (const worker of workers) worker.kill('SIGTERM');
    expect(await Promise.all(workers.map(({ ended }) => ended))).toEqual([0, 0]);
    const shares = workers.map(({ printed }) => casesDone(printed));
    expect(shares.map((share) => share.length > 0)).toEqual([true, true]);
    expect([shares.flat().length, new Set(shares.flat()).size]).toEqual([CASES, CASES]);
    expect(await client.keys(`${PREFIX}:sweep:*`)).toEqual([]);
    expect([run, ...workers].map(({ printed }) => printed).join()).not.toContain('hush');
  });

  test('comes over TLS, from a server whose certificate is trusted and no other', async () => {
    const [key, certificate, port] = [at('tls.key'), at('tls.crt'), await closedPort()];
    const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=queue -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], { stdio: 'ignore' });
    const files = ['--tls-key-file', key, '--tls-cert-file', certificate];
    await openServer('--tls-port', String(port), '--tls-auth-clients', 'no', ...files);
    const redis = `rediss://:${PASSWORD}@127.0.0.1:${port}`;
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: certificate };
    await workerProcess(redis, 'trusting', env);
    const [trusting, wary] = [sweepProcess(redis, 'tls', { env }), sweepProcess(redis, 'wary')];
    expect(await trusting.ended, trusting.printed).toBe(0);
    expect(tables(at('tls'))).toEqual(tables(at('local')));
    expect(await wary.ended).toBe(3);
    expect(wary.printed).toMatch(/cannot connect to Redis at rediss:.*certificate.*NODE_EXTRA_CA_CERTS/);
    expect(wary.printed + trusting.printed).not.toContain('hush');
  });

  test('comes when a worker is killed in the middle of a job', async () => {
    const { redis, client } = await openServer();
    const doomed = await workerProcess(redis, 'doomed');
    const said = [];
    const running = sweep(band, { out: at('killed'), pdf: false, redis, onMessage: (message) => said.push(message) });
    await until(() => casesDone(doomed.printed).length > 0);
    doomed.kill();
    await doomed.ended;
    expect(await client.llen(`${PREFIX}:${QUEUE_NAME}:active`)).toBe(1);
    await until(() => said.some((message) => message.startsWith('waiting for a worker')));
    const log = await workerHere(redis);
    await running;
    expect(tables(at('killed'))).toEqual(tables(at('local')));
    expect(casesDone(log.join('\n')).filter((hash) => doomed.printed.includes(hash))).toEqual([]);
  });

  test.each([
    ['empty', []],
    ['with its data', ['--appendonly', 'yes']],
  ])('comes when Redis restarts %s', async (out, settings) => {
    const { redis, server } = await openServer(...settings);
    const [log, said] = [await workerHere(redis), []];
    const running = sweep(band, { out: at(out), pdf: false, redis, onMessage: (message) => said.push(message) });
    await until(() => stored(out) >= 3);
    await server.kill();
    await until(() => said.some((message) => message.startsWith('lost Redis')));
    expect(stored(out)).toBeLessThan(CASES);
    await server.launch();
    await running;
    expect(tables(at(out))).toEqual(tables(at('local')));
    expect([...log, ...said].join()).not.toContain('hush');
  });

  test('comes when the sweep is killed, with what the workers did meanwhile', async () => {
    const { redis } = await openServer();
    const run = sweepProcess(redis, 'orphaned');
    await until(() => run.printed.includes('waiting for a worker'));
    run.kill();
    await run.ended;
    const log = await workerHere(redis);
    await until(() => casesDone(log.join('\n')).length === CASES);
    await sweep(band, { out: at('orphaned'), pdf: false, redis });
    expect(tables(at('orphaned'))).toEqual(tables(at('local')));
    expect(casesDone(log.join('\n'))).toHaveLength(CASES);
    expect(run.printed).not.toContain('hush');
  });

  test('comes for tables, which travel through Redis, and for cases that fail', async () => {
    const field = { sources: SMALL.sources, frequencyHz: 1e8, radiusM: 2 };
    mkdirSync(at('lab'));
    await writeFields(at('lab/near.csv.gz'), emulateNearField({ ...field, grid: regularGrid(10, 120) }));
    await writeFields(at('lab/far.csv'), exactFarField({ ...field, grid: regularGrid(10, 180) }));
    save(at('lab/broken.csv'), 'theta_deg,phi_deg\n0,zero\n');
    const scenario = { frequency: 1e8, vehicle: { box: [0, 0.4, 0, 0.2, -0.1, 0.1] }, references: { free: 'far.csv' } };
    const vary = { nearField: ['near.csv.gz', 'broken.csv'], 'range.thetaMax': [100, 120] };
    const file = save(at('lab/tables.json'), { scenario, vary });
    const { cases } = await sweep(file, { out: at('tables-local'), pdf: false, threads: 1 });
    expect(cases.map(({ error }) => error !== undefined)).toEqual([false, false, true, true]);

    const { redis, client } = await openServer();
    const running = sweep(file, { out: at('tables'), pdf: false, redis });
    await until(async () => (await client.llen(`${PREFIX}:${QUEUE_NAME}:wait`)) === 4);
    const jobs = await new Queue(QUEUE_NAME, { connection: client, prefix: PREFIX }).getWaiting();
    expect(JSON.stringify(jobs.map(({ data }) => data))).not.toContain(folder);
    const worker = await workerProcess(redis, 'far-away');
    await running;
    expect(tables(at('tables'))).toEqual(tables(at('tables-local')));
    worker.kill('SIGINT');
    await worker.ended;
    expect(readdirSync(at('far-away'))).toEqual([]);
  });
});

describe('a worker', () => {
  /** A thread that computes nothing, and notes what reaches it. */
  const noting = (reached) => (options) => {
    const run = async (input) => {
      reached.push(input);
      return { results: [], warnings: [], budgets: [] };
    };
    return serve([{ run, close: async () => {} }], options);
  };

  test('opens no file that a job names, runs no program, and goes on', async () => {
    const { redis, client } = await openServer();
    const reached = [];
    const log = await workerHere(redis, noting(reached));
    const file = save(at('on-this-disk.csv'), 'a file of this test');
    const car = { length: 3, width: 1.5, height: 1.4, clearance: 0.3 };
    const refusals = [
      [{ frequency: 1e8, nearField: file, references: { free: file } }, /opens no named file/],
      [{ ...SMALL, sources: [{ type: 'spherical-waves', file }] }, /opens no named file/],
      [{ ...SMALL, sources: [{ type: 'nec-currents', file }] }, /opens no named file/],
      [{ ...SMALL, vehicle: { body: file } }, /runs no program/],
      [{ frequency: 1e8, fullWave: { car, antenna: { position: [0, 0, 1.4] } } }, /runs no program/],
      [{ ...SMALL, external: 'true' }, /external: unknown key/],
    ];
    const documents = [...refusals.map(([document]) => document), { ...SMALL, report: { logo: file } }];
    const cases = documents.map((document, i) => ({ hash: String(i).repeat(64), name: 'job', document, files: [] }));
    const id = 'a'.repeat(24);
    await client.sadd(sweepKeys(id).wanted, ...cases.map(({ hash }) => hash));
    const queue = new Queue(QUEUE_NAME, { connection: client, prefix: PREFIX });
    await queue.add('cases', { command: 'true' });
    await queue.add('cases', { sweep: id, plan: '', cases });
    await until(async () => (await client.hlen(sweepKeys(id).inbox)) === cases.length);

    const inbox = await client.hgetall(sweepKeys(id).inbox);
    for (const [i, [, cause]] of refusals.entries()) expect(JSON.parse(inbox[cases[i].hash]).error).toMatch(cause);
    expect(reached.map(({ document }) => document)).toEqual([SMALL]);
    expect(log).toContain('refused a job that is not a list of scenarios');
  });

  test('is sent cases that share a plan in one job, and a job that fails costs only the case at fault', async () => {
    const { redis } = await openServer();
    const plans = [];
    const run = async ({ document, plan }) => {
      if (document.impairments.noise === -70 && document.frequency === '100000000 Hz') throw new Error('fell over');
      plans.push(plan);
      return { results: [], warnings: [], budgets: [] };
    };
    await workerHere(redis, (options) => serve([{ run, close: async () => {} }], options));
    const { cases } = await sweep(band, { out: at('faulty'), pdf: false, redis });
    expect(cases.filter(({ error }) => error)).toMatchObject([
      { number: 2, error: expect.stringMatching(/fell over/) },
    ]);
    expect(plans).toHaveLength(CASES - 1);
    expect(new Set(plans.slice(0, 4)).size).toBe(1);
  });

  test('that is broken does not join, and says where and why', async () => {
    const { redis } = await openServer();
    const worker = start(['worker', '--redis', redis], { env: { ...process.env, TMPDIR: at('absent') } });
    expect(await worker.ended).toBe(3);
    expect(worker.printed).toMatch(`the worker on ${hostname()} (process`);
    expect(worker.printed).toMatch(/is broken.*temporary folder/);
  });

  test('that breaks leaves, one that only fails is named, and the campaign ends with the local table', async () => {
    const { redis } = await openServer();
    const failing = () => [{ run: async () => ({ error: 'no kernel', badInput: false }), close: async () => {} }];
    const defects = [undefined, 'its kernel is gone'];
    const breaking = await serve(failing(), { redis }, async () => defects.shift());
    const said = [];
    const running = sweep(band, { out: at('mixed'), pdf: false, redis, onMessage: (text) => said.push(text) });
    expect((await breaking.broken).message).toMatch(/is broken.*its kernel is gone/);
    await workerHere(redis);
    await workerHere(redis, (options) => serve(failing(), options));
    await running;
    expect(tables(at('mixed'))).toEqual(tables(at('local')));
    expect(said.join()).toContain(`a case failed on ${hostname()}`);
  });

  test('is not sent a case that needs nec2c: the sweep computes that itself', async () => {
    const { redis } = await openServer();
    const said = [];
    const car = { length: 1, width: 0.5, height: 0.7, clearance: 0.3 };
    const scenario = { frequency: 1e8, range: SMALL.range, fullWave: { car, antenna: { position: [0, 0, 0.7] } } };
    const campaign = await parseCampaign({ scenario, vary: { methods: ['zp'] } });
    const { cases } = await sweep(campaign, {
      out: at('nec'),
      pdf: false,
      redis,
      onMessage: (text) => said.push(text),
    });
    expect(cases).toMatchObject([{ results: [{ method: 'free-space' }, { method: 'zp' }] }]);
    expect(said.join()).toContain('computing 1 case here');
  });
});

describe('a server that cannot be used', () => {
  test('on a closed port ends both commands with a clear error, and no password', async () => {
    const port = await closedPort();
    const redis = `redis://lab:${PASSWORD}@127.0.0.1:${port}`;
    const env = { ...process.env, ROADFIELD_DEBUG: '1' };
    for (const run of [sweepProcess(redis, 'nowhere'), start(['worker', '--redis', redis], { env })]) {
      expect(await run.ended).toBe(3);
      expect(run.printed).toContain(`cannot connect to Redis at redis://127.0.0.1:${port}: the connection was refused`);
      expect(run.printed).not.toContain('hush');
    }
  });

  test('that is silent is given up', async () => {
    const silent = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
    onTestFinished(() => silent.close());
    await once(silent, 'listening');
    await expect(startWorker({ redis: `redis://127.0.0.1:${silent.address().port}` })).rejects.toThrow(
      /did not answer/,
    );
  });

  test('that refuses the login or the database says which', async () => {
    const { server, redis } = await openServer();
    const place = `127.0.0.1:${server.port}`;
    await expect(startWorker({ redis: `redis://:wrong@${place}` })).rejects.toThrow(
      /refused the user or the password$/,
    );
    await expect(startWorker({ redis: `redis://${place}` })).rejects.toThrow(/wants a password/);
    await expect(startWorker({ redis: `${redis}/99` })).rejects.toThrow(/DB index/);
  });

  test('that never comes back ends the sweep once its patience is spent', async () => {
    const { redis, server, client } = await openServer();
    const running = sweep(band, { out: at('abandoned'), pdf: false, redis, patienceS: 3 });
    await until(async () => (await client.llen(`${PREFIX}:${QUEUE_NAME}:wait`)) > 0);
    client.disconnect();
    await server.kill();
    await expect(running).rejects.toThrow(/has not answered for 3 s.*run the sweep again/);
  });

  test('leaves a closed worker with nothing that keeps its program alive', async () => {
    const { redis, server } = await openServer();
    const program = `import { startWorker } from '${new URL('../../dist/index.js', import.meta.url)}';
      const onMessage = (message) => (message.startsWith('lost') ? setTimeout(worker.close, 1500) : console.log(message));
      const worker = await startWorker({ redis: process.argv[1], onMessage });`;
    const child = spawn(process.execPath, ['--input-type=module', '-e', program, redis]);
    onTestFinished(() => child.kill());
    const ending = Promise.all([once(child, 'close'), text(child.stderr)]);
    await once(child.stdout, 'data');
    await server.kill();
    expect(await ending).toEqual([[0, null], '']);
  });

  test('a mistyped command line does not print the password', async () => {
    const url = `redis://:${PASSWORD}@127.0.0.1:${await closedPort()}`;
    const mistakes = [
      ['worker', '--redis', url, `--redsi=${url}`],
      ['worker', '--redis', url, url],
      ['sweep', url, '--out', at('x')],
      [`--redis=${url}`, 'worker'],
    ];
    for (const run of mistakes.map((words) => start(words))) {
      expect([await run.ended, run.printed.includes('hush')]).toEqual([2, false]);
    }
  });
});
