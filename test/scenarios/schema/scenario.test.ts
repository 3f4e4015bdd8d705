import { describe, expect, it } from 'vitest';
import { InputError } from '../../../core/errors.ts';
import { parseComplex } from '../../../formats/settings/quantity.ts';
import { toYaml } from '../../../results/provenance.ts';
import { namedFiles } from '../../../scenarios/load/files.ts';
import { parseScenario } from '../../../scenarios/load/scenario.ts';
import { asDocument } from '../../../scenarios/schema/defaults.ts';
import { fromText, small } from '../support.ts';

const LEAST = `frequency: 600 MHz
sources:
  - { type: electric-dipole, position: [1, 0, 0], moment: [0, 0, 1] }
`;
const TABLE = 'frequency: 600 MHz\nnearField: near.csv\n';

describe('a scenario', () => {
  it("defaults to the paper's range", () => {
    expect(fromText(LEAST)).toMatchObject({
      name: 'car',
      frequency: [6e8],
      range: { radius: 4, step: 1, thetaMax: 110 },
      vehicle: { wheelsZ: -0.4, lift: 0 },
      floor: ['absorber'],
      grounds: ['asphalt'],
      methods: ['zp', 'imf', 'eqc'],
      window: [70, 90],
    });
  });

  it('reads units, single entries for lists, and keys that are left empty', () => {
    const scenario = fromText(
      `${LEAST}range: { radius: 350 cm, step: 2 deg }\nvehicle: { wheelsZ: -40cm }\ngrounds: soil\nmethods: eqc\nlimits: { eqc: -40 dB }\nimpairments:\n`,
    );
    expect(scenario).toMatchObject({ range: { radius: 3.5, step: 2 }, grounds: ['soil'], methods: ['eqc'] });
    expect([scenario.vehicle.wheelsZ, scenario.limits.eqc, scenario.impairments]).toEqual([-0.4, -40, undefined]);
  });

  it('takes a list or a span of frequencies', () => {
    expect(small({ frequency: ['0.6 GHz', 1e8] }).frequency).toEqual([1e8, 6e8]);
    expect(small({ frequency: { from: 1e8, to: 3e8, count: 3 } }).frequency).toEqual([1e8, 2e8, 3e8]);
    expect(small({ frequency: { from: 1e8, to: 4e8, count: 3, spacing: 'log' } }).frequency).toEqual([1e8, 2e8, 4e8]);
  });

  it("has presets for the paper's arches, which keys override", () => {
    expect(small({ range: 'low-arch' }).range).toMatchObject({ radius: 4, step: 2, thetaMax: 110 });
    expect(small({ range: 'high-arch', frequency: '1 GHz' }).range.step).toBe(1);
    expect(small({ range: 'high-arch', frequency: '6 GHz' }).range.step).toBe(0.5);
    expect(small({ range: { preset: 'low-arch', thetaMax: 120 }, window: 'validity' }).window).toEqual([60, 90]);
  });

  it('is plain JSON, and reads back from the settings that a report prints', () => {
    const scenario = small({ impairments: { noise: '-60 dB' }, grounds: ['asphalt:5cm/soil'], report: { title: 'T' } });
    expect(JSON.parse(JSON.stringify(scenario))).toEqual(scenario);
    expect(fromText(toYaml(asDocument(scenario)))).toEqual(scenario);
  });

  it('names its files, from its own folder', () => {
    const data = { frequency: 6e8, nearField: 'a.csv', references: { free: '../b.csv' }, vehicle: { body: 'c.nec' } };
    expect(namedFiles(parseScenario(data, '/lab/cars/car.yaml'))).toEqual([
      { key: ['nearField'], name: 'a.csv', path: '/lab/cars/a.csv' },
      { key: ['references', 'free'], name: '../b.csv', path: '/lab/b.csv' },
      { key: ['vehicle', 'body'], name: 'c.nec', path: '/lab/cars/c.nec' },
    ]);
  });

  it.each([
    ['1+0.5i', 1, 0.5],
    ['-j', 0, -1],
    ['3 - j4', 3, -4],
    ['(1e-3+2j)', 0.001, 2],
  ])('reads %s as a complex number', (text, re, im) => {
    expect(parseComplex(text)).toEqual({ re, im });
  });
});

describe('a wrong scenario is refused with its line, key and cause', () => {
  it.each([
    ['range:\n  raduis: 4', 'line 5: range.raduis: unknown key; did you mean "radius"?'],
    ['thetaMax: 100', 'line 4: thetaMax: unknown key here; it belongs under range'],
    ['external: nf2ff {near} {far}', 'line 4: external: unknown key; a scenario never names a program'],
    ['range: { radius: 0.5 }', 'line 3: sources[0]: the source is outside the sphere'],
    ['vehicle: { lift: 4 }', 'outside the sphere of the probes: (1, 0, 0) is 4.123 m from the centre once lifted'],
    ['vehicle: { wheelsZ: 0.4 }', 'line 3: sources[0]: the source is under the ground'],
    ['vehicle: { box: [-0.5, 0.5, -1, 1, 0, 1] }', 'line 3: sources[0]: the source is outside the vehicle box'],
    ['vehicle: { box: [-4, 4, -1, 1, 0, 1] }', 'line 4: vehicle.box: the vehicle does not fit'],
    ['vehicle: { box: [2, -2, -1, 1, 0, 1] }', 'vehicle.box: the vehicle box runs backwards in x'],
    ['range: { step: 7 }', 'range.step: a step of 7° does not divide'],
    ['range: { radius: 4 MHz }', 'range.radius: "4 MHz" is not a length'],
    ['range: { thetaMax: .nan }', 'range.thetaMax: must be a finite number'],
    ['range: low_arch', 'did you mean "low-arch"?'],
    ['grounds: [soil, ashpalt]', 'grounds[1]: "ashpalt" is not a ground; did you mean "asphalt"?'],
    ['grounds: [4.61, 0]', '"EPS_R,SIGMA" in quotes'],
    ['grounds: [{ permitivity: 3 }]', 'grounds[0].permitivity: unknown key; did you mean "permittivity"?'],
    ['grounds: [pec, metal]', 'grounds[1]: "pec" is in the list twice'],
    ['floor: absorbr', 'did you mean "absorber"?'],
    ['methods: [eqc, zpp]', 'methods[1]: cannot be "zpp"; did you mean "zp"?'],
    ['floor: pec\nmethods: [zp]', 'line 5: methods: must have eqc'],
    ['methods: [eqc+body]', 'needs vehicle.body'],
    ['limits: { eqc: 40 }', 'limits.eqc: must be 0 dB or under'],
    ['budget: {}', 'budget: has nothing to vary'],
    ['assumed: [probe]', 'assumed[0]: the scenario has no key "probe"'],
    ['formatVersion: 2', 'is from a newer roadfield'],
    ['nearField: near.csv', 'stands in place of sources'],
  ])('%s', (extra, message) => {
    expect(() => fromText(LEAST + extra)).toThrow(InputError);
    expect(() => fromText(LEAST + extra)).toThrow(message);
  });

  it.each([
    [LEAST.replace('600 MHz', '600'), 'line 1: frequency: 600 Hz is too low for a range'],
    [LEAST.replace('electric-dipole', 'dipole'), 'did you mean one of electric-dipole, magnetic-dipole'],
    [LEAST.replace('1] }', '1+x] }'), 'sources[0].moment[2]: "1+x" is not a complex number'],
    ['frequency: 600 MHz', 'sources: is required'],
    [TABLE, 'references: are required with nearField'],
    [`${TABLE}references: { free-space: a }`, 'did you mean "free"?'],
    [`${TABLE}references: { asphalt: a }\ngrounds: [soil]`, 'grounds[0]: has no reference'],
    [`${TABLE}references: { free: a }\nimpairments: { probeRadius: 1 mm }`, 'impairments.probeRadius: needs sources'],
  ])('%j', (text, message) => {
    expect(() => fromText(text)).toThrow(message);
  });
});
