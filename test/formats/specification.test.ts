import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readSpecification } from '../../formats/specification.ts';
import { initSpecification } from '../../scenarios/init.ts';
import { scratchFolder } from '../cli/run.ts';

const folder = scratchFolder();
const read = (limit, band = 'frequency: [617 MHz, 960 MHz]') => {
  const path = join(folder, 'spec.yaml');
  writeFileSync(path, `bands:\n  - name: low\n    ${band}\n    limits:\n      - { ${limit} }\n`);
  return readSpecification(path).bands[0];
};

describe('a specification', () => {
  it('has an example for cellular, V2X and GNSS', async () => {
    await initSpecification(join(folder, 'example.yaml'));
    const { bands } = readSpecification(join(folder, 'example.yaml'));
    expect(bands.map(({ name }) => name).join()).toMatch(/cellular.*v2x.*gnss/);
    expect(bands[0].limits.map(({ request }) => request.ground)).toEqual([undefined, 'asphalt', 'asphalt']);
  });

  it('takes a bound in the units of its figure', () => {
    expect(read('figure: efficiency, min: 10 %').limits[0].min).toBe(-10);
    expect(read('figure: peak-gain, min: -1.5 dBi, max: 6').limits[0]).toMatchObject({ min: -1.5, max: 6 });
    expect(read('figure: correlation, max: 0.3, ports: [1, 2]').limits[0]).toMatchObject({
      max: 0.3,
      ports: ['1', '2'],
    });
  });

  it('makes a limit of each angle and each ground', () => {
    const { limits } = read('figure: axial-ratio, at: [0, 10], ground: [free, metal], max: 3');
    expect(limits.map(({ request }) => `${request.thetaDeg} ${request.ground}`)).toEqual([
      '0,0 undefined',
      '10,10 undefined',
      '0,0 pec',
      '10,10 pec',
    ]);
  });

  it.each([
    ['figure: eficiency, min: -3', 'did you mean "efficiency"'],
    ['figure: efficiency, minimum: -3', 'line 5: bands[0].limits[0].minimum: unknown key'],
    ['figure: efficiency, min: 40', '40 is over 100 %'],
    ['figure: efficiency, theta: [0, 90], min: -3', 'does not go with efficiency'],
    ['figure: average-gain, min: -3', 'theta: is required'],
    ['figure: average-gain, theta: [90, 60], min: -3', 'must run upwards'],
    ['figure: average-gain, theta: [90, 96], ground: asphalt', 'θ = 96° is under the asphalt'],
    ['figure: peak-gain, min: 3, max: 1', 'is above max'],
    ['figure: peak-gain, ground: asfalt', 'is not a ground'],
    ['figure: correlation, max: -3', 'from 0 to 1'],
    ['figure: correlation, ports: a, max: 0.5', 'two ports or more'],
    ['figure: coverage, theta: [60, 90], share: 90', 'written as 90 % or 0.9'],
  ])('refuses { %s }', (limit, message) => expect(() => read(limit)).toThrow(message));

  it('refuses a band without its unit', () => {
    expect(() => read('figure: efficiency', 'frequency: [617, 960 MHz]')).toThrow(
      'line 3: bands[0].frequency: needs its unit',
    );
  });
});
