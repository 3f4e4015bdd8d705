import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseCampaign } from '../../../campaigns/plan/campaign.ts';
import { caseHash, combinations, groupByPlan, planCase } from '../../../campaigns/plan/cases.ts';
import { InputFiles } from '../../../campaigns/plan/input-files.ts';
import { openCaseThread } from '../../../campaigns/threads/case-thread.ts';
import { runLocally } from '../../../campaigns/threads/local.ts';
import { parseScenario } from '../../../scenarios/load/scenario.ts';
import { scratchFolder } from '../../cli/run.ts';
import { SMALL, save } from '../support.ts';

const folder = scratchFolder();

async function planned(scenario, vary, inputs = new InputFiles()) {
  const campaign = await parseCampaign({ scenario, vary }, join(folder, 'campaign.yaml'));
  return Promise.all([...combinations(campaign)].map((choices) => planCase(campaign, choices, inputs)));
}

describe("a case's hash", () => {
  const hash = (changes, version, origin = 'a/car.yaml') =>
    caseHash(parseScenario({ ...SMALL, ...changes }, origin), [], version);

  test('does not depend on spelling, on the folder or on the report', () => {
    const same = { frequency: '0.1 GHz', range: { thetaMax: 110, step: '10 deg', radius: '200 cm' } };
    expect(hash({ ...same, description: 'x', report: { customer: 'y' } }, '1', 'b/car.yaml')).toBe(hash({}, '1'));
  });

  test('changes with any input and with the version', () => {
    const changes = [{}, { frequency: 1e8 + 1 }, { seed: 2 }, { limits: { eqc: -21 } }, { grounds: 'soil' }];
    expect(new Set([...changes.map((change) => hash(change, '1')), hash({}, '2')]).size).toBe(6);
  });

  test('follows the contents of a named file, which must not change on the way', async () => {
    const scenario = { frequency: 1e8, nearField: 'near.csv', references: { free: 'near.csv' } };
    const inputs = new InputFiles();
    const plan = async (contents, files) => {
      save(join(folder, 'near.csv'), contents);
      return (await planned(scenario, { seed: [1] }, files))[0];
    };
    const first = await plan('one', inputs);
    await inputs.requireUnchanged(first.files);
    expect((await plan('one')).hash).toBe(first.hash);
    expect((await plan('other')).hash).not.toBe(first.hash);
    await expect(inputs.requireUnchanged(first.files)).rejects.toThrow(/near.csv changed while/);
    expect(await planned(scenario, { nearField: ['gone.csv'] })).toMatchObject([
      { error: /^gone.csv: .*no such file/ },
    ]);
  });
});

test('antennas and grounds share a plan; frequencies and arches do not', async () => {
  const cases = await planned(
    { ...SMALL, vehicle: { box: [-1, 1, -0.5, 0.5, 0, 0.5] } },
    { 'sources[0].position[0]': [0, 0.1, 0.2], frequency: [1e8, 2e8], grounds: ['soil', 'pec'], 'range.step': [5, 10] },
  );
  const geometries = groupByPlan(cases).map((group) => group.map(({ choices }) => `${choices[1]}${choices[3]}`));
  expect(geometries.toSorted()).toEqual(['00', '01', '10', '11'].map((geometry) => Array(6).fill(geometry)));
});

describe('threads', () => {
  /** Runs groups of these sizes on threads that only note what they were given. */
  async function schedule(sizes, threads, finish = async () => {}) {
    const caseThreads = [];
    const open = () => {
      const caseThread = { given: [], closed: false };
      caseThreads.push(caseThread);
      return {
        run: async (one) => caseThread.given.push(one),
        close: async () => Object.assign(caseThread, { closed: true }),
      };
    };
    const groups = sizes.map((size, plan) => Array.from({ length: size }, (_, i) => ({ plan, hash: `${plan}/${i}` })));
    const work = { groups, signal: new AbortController().signal, inputOf: (one) => one, finish };
    const error = await runLocally(work, threads, open).catch((thrown) => thrown);
    return { caseThreads, error, all: groups.flat() };
  }

  test('do every case once', async () => {
    const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { maxLength: 8 });
    await fc.assert(
      fc.asyncProperty(sizes, fc.integer({ min: 1, max: 5 }), async (groups, threads) => {
        const { caseThreads, all } = await schedule(groups, threads);
        const hashes = (cases) => cases.map(({ hash }) => hash).sort();
        expect(hashes(caseThreads.flatMap(({ given }) => given))).toEqual(hashes(all));
      }),
    );
  });

  test('keep a plan to one thread, but share the last', async () => {
    const plans = (await schedule([4, 4, 4, 4], 2)).caseThreads.map(({ given }) =>
      given.map(({ plan }) => plan).join(''),
    );
    expect(plans).toEqual(['00002222', '11113333']);
    expect((await schedule([12], 3)).caseThreads.map(({ given }) => given.length)).toEqual([4, 4, 4]);
  });

  test('all stop when a case cannot be stored', async () => {
    const { caseThreads, error } = await schedule([50, 50], 2, async ({ hash }) => {
      if (hash === '0/1') throw new Error('disk full');
    });
    expect(error.message).toBe('disk full');
    for (const { given, closed } of caseThreads) expect([closed, given.length < 10]).toEqual([true, true]);
  });

  test('that die fail their case, and are replaced', async () => {
    const script = 'export default ({ name }) => (name === "fatal" ? process.exit(7) : JSON.stringify({ name }));';
    const caseThread = openCaseThread({ filename: save(join(folder, 'thread.mjs'), script) });
    expect(await caseThread.run({ name: 'fatal' })).toEqual({ error: expect.stringContaining('7'), badInput: false });
    expect(await caseThread.run({ name: 'next' })).toEqual({ name: 'next' });
    await caseThread.close();
  });
});
