import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadCampaign, parseCampaign } from '../../../campaigns/plan/campaign.ts';
import { caseScenario, combinations } from '../../../campaigns/plan/cases.ts';
import { InputError } from '../../../core/errors.ts';
import { scratchFolder } from '../../cli/run.ts';
import { SMALL, save } from '../support.ts';

const folder = scratchFolder();

async function scenarios(vary, scenario = SMALL) {
  const campaign = await parseCampaign({ scenario, vary });
  return [...combinations(campaign)].map((choices) => caseScenario(campaign, choices));
}

const axis = async (key, values) => (await parseCampaign({ scenario: SMALL, vary: { [key]: values } })).axes[0];

describe('what can vary', () => {
  test('the last key changes fastest, and keys that are not varied stay', async () => {
    const made = await scenarios({ frequency: ['200 MHz', '0.4 GHz'], 'range.thetaMax': [100, 110, 120] });
    expect(made.map(({ frequency, range }) => [frequency[0] / 1e6, range.thetaMax, range.radius])).toEqual(
      [200, 400].flatMap((mhz) => [100, 110, 120].map((deg) => [mhz, deg, 2])),
    );
  });

  test.each([
    [{ 'sources[0].position': [[0.3, 0, 0]] }, { sources: [{ position: [0.3, 0, 0] }] }],
    [{ 'sources.0.position.2': ['20 cm'] }, { sources: [{ position: [0.2, 0.1, 0.2] }] }],
    [{ sources: [{ ...SMALL.sources[0], type: 'magnetic-dipole' }] }, { sources: [{ type: 'magnetic-dipole' }] }],
    [{ grounds: ['soil'] }, { grounds: ['soil'] }],
    [{ grounds: [['soil', 'pec']] }, { grounds: ['soil', 'pec'] }],
    [{ 'grounds[0].permittivity': [7] }, { grounds: [{ permittivity: 7 }] }],
    [{ 'impairments.noise': ['-50 dB'] }, { impairments: { noise: -50 } }],
    [{ range: { thetaMax: [120], radius: [3] } }, { range: { thetaMax: 120, radius: 3, step: 10 } }],
    [{ 'range.thetaMax': [120], range: ['low-arch'] }, { range: { thetaMax: 120, step: 2 } }],
  ])('%j', async (vary, expected) => {
    expect(await scenarios(vary)).toMatchObject([expected]);
  });

  test('one use of a YAML anchor changes without the others', async () => {
    const [source] = SMALL.sources;
    const [made] = await scenarios({ 'sources[1].position[0]': [0.5] }, { ...SMALL, sources: [source, source] });
    expect(made.sources.map(({ position }) => position[0])).toEqual([0.2, 0.5]);
  });

  test('a span has both its ends, in the unit of its key', async () => {
    expect(await axis('frequency', { from: 2e8, to: '1 GHz', count: 3 })).toMatchObject({
      numbers: [2e8, 6e8, 1e9],
      labels: ['200 MHz', '600 MHz', '1 GHz'],
      unit: 'Hz',
    });
    expect((await axis('frequency', { from: 1e7, to: 1e9, count: 3, spacing: 'log' })).numbers).toEqual([
      1e7, 1e8, 1e9,
    ]);
    expect((await axis('vehicle.lift', { from: '-10 cm', to: 0.2, count: 4 })).numbers).toEqual([-0.1, 0, 0.1, 0.2]);
    expect((await axis('seed', { from: 3, to: 1, count: 3 })).values).toEqual([3, 2, 1]);
  });

  test('a setting is judged over frequency and seed, unless worstOver says otherwise', async () => {
    const vary = { frequency: [1e8], seed: [1], 'sources[0].position': [[0, 0, 0]] };
    const flags = async (more) =>
      (await parseCampaign({ scenario: SMALL, vary, ...more })).axes.map((a) => a.worstOver);
    expect(await flags({})).toEqual([true, true, false]);
    expect(await flags({ worstOver: 'sources.0.position' })).toEqual([false, false, true]);
  });
});

describe('a campaign file', () => {
  test('finds its scenario beside itself, and the scenario its files', async () => {
    save(join(folder, 'a/cars/car.json'), SMALL);
    const campaign = await loadCampaign(save(join(folder, 'a/band.yml'), 'scenario: cars/car.json\nvary: {seed: [1]}'));
    expect(campaign.name).toBe('band');
    expect(caseScenario(campaign, [0])).toMatchObject({ name: 'car', folder: join(folder, 'a/cars') });
  });

  test.each([
    ['vray: {seed: [1]}', /line 2: vray: unknown key; did you mean "vary"/],
    ['vary: {}', /line 2: vary: must have a key/],
    ['vary:\n  frequency: 200 MHz', /line 3: vary.frequency: must be a list/],
    ['vary:\n  frequency: []', /line 3: vary.frequency: must be a list of one or more/],
    ['vary:\n  frequency: [600 MHz, 0.6 GHz]', /has 0.6 GHz twice/],
    ['vary:\n  frequency: {from: 1 m, to: 2 m, count: 2}', /must be quantities of the kind/],
    ['vary:\n  frequency: {from: 1e8, to: 2e8}', /line 3: vary.frequency: count: is required/],
    ['vary:\n  frequency: {from: 1e8, to: 2e8, count: 1e9}', /count: must be at most/],
    ['vary:\n  vehicle.lift: {from: 0, to: 1, count: 3, spacing: log}', /cannot reach or cross zero/],
    ['vary:\n  seed: &n {from: 1, to: 999, count: 999}\n  scale: *n', /makes 998,001 cases/],
    ['vary:\n  range..step: [1]', /is not a scenario key/],
    ['vary:\n  __proto__.x: [1]', /is not a scenario key/],
    ['vary:\n  range.step: [1]\n  range: {step: [2]}', /is varied twice/],
    ['vary: {frequency: [1e8]}\nworstOver: [frequncy]', /line 3: .*did you mean "frequency"/],
  ])('is refused with its line and cause: %j', async (text, message) => {
    const loading = loadCampaign(save(join(folder, 'bad.yaml'), `scenario: dipole\n${text}\n`));
    await expect(loading).rejects.toThrow(InputError);
    await expect(loading).rejects.toThrow(message);
  });

  test('that is absent, names no scenario or is one itself, says so', async () => {
    await expect(loadCampaign('buyr')).rejects.toThrow(/did you mean "buyer"/);
    await expect(parseCampaign({ scenario: 'dipol', vary: { seed: [1] } })).rejects.toThrow(/did you mean "dipole"/);
    await expect(parseCampaign(SMALL)).rejects.toThrow(/this is a scenario/);
  });

  test('cannot reach into what its scenario does not have', async () => {
    await expect(scenarios({ 'sources[3].position': [[0, 0, 0]] })).rejects.toThrow(/sources has no entry 3/);
    await expect(scenarios({ 'sources.position': [[0, 0, 0]] })).rejects.toThrow(/say which entry/);
    await expect(scenarios({ 'frequency.count': [3] })).rejects.toThrow(/which has no keys/);
  });

  test("every case of the buyer's campaign is a valid scenario with a limit of -40 dB", async () => {
    const campaign = await loadCampaign('buyer');
    expect(campaign.axes.filter((a) => !a.worstOver).map((a) => a.key)).toEqual(['range.thetaMax', 'vehicle.lift']);
    for (const choices of combinations(campaign)) expect(caseScenario(campaign, choices).limits).toEqual({ eqc: -40 });
  });
});
