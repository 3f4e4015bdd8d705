import { expect, test } from 'vitest';
import { z } from 'zod';
import { sourceBox } from '../../../emulator/sources/source.ts';
import { parseChecked } from '../../../formats/settings/problems.ts';
import { loadSources } from '../../../scenarios/load/sources.ts';
import { archSpec } from '../../../scenarios/schema/arch.ts';
import { budgetSpec } from '../../../scenarios/schema/budget.ts';
import { impairmentsSpec } from '../../../scenarios/schema/impairments.ts';
import { probeSpec } from '../../../scenarios/schema/probe.ts';
import { sourceFiles, sourceSpec, specOutline } from '../../../scenarios/schema/sources.ts';

const pieces = z
  .object({ source: sourceSpec, probe: probeSpec, arch: archSpec, impairments: impairmentsSpec, budget: budgetSpec })
  .partial();
const parse = (data) => parseChecked(pieces, data, { label: 'range.yaml' });
const position = [0, 0, 1];
const array = { type: 'array', position, element: { type: 'monopole', length: '10 cm' } };

test("a data sheet's units are read, and the result reads back as itself", () => {
  const parsed = parse({
    source: { type: 'electric-dipole', position: ['10 cm', 0, 1], moment: [0, '2', '1+0.5i'] },
    probe: { beamwidth: '90 deg', crossPolar: '-30 dB' },
    arch: { sides: 'both', spacing: '5°', oversampling: 5 },
    impairments: { noise: '-60 dB', probeRadius: '2 mm', deadProbes: ['-45 deg'], rideHeight: { fixed: '-1 cm' } },
    budget: { permittivity: '10%', conductivity: '2 mS/m' },
  });
  expect(parsed).toEqual({
    source: { type: 'electric-dipole', position: [0.1, 0, 1], moment: [0, 2, { re: 1, im: 0.5 }] },
    probe: { beamwidth: 90, crossPolar: -30, correct: true },
    arch: { sides: 2, spacing: 5, oversampling: 5 },
    impairments: { noise: -60, probeRadius: 0.002, deadProbes: [-45], rideHeight: { fixed: -0.01 } },
    budget: { trials: 100, method: 'eqc', permittivity: '10 %', conductivity: 0.002 },
  });
  expect(parse(JSON.parse(JSON.stringify(parsed)))).toEqual(parsed);
});

test('an array is a line or a lattice about its position, with the same outline before and after loading', async () => {
  const line = parse({ source: { ...array, count: 3, spacing: [0.5, 0.25, 0] } }).source;
  expect(sourceBox(await loadSources([line], 1e9))).toEqual([-0.5, 0.5, -0.25, 0.25, 1, 1.1]);
  expect(specOutline(line)).toContainEqual([0.5, 0.25, 1.1]);
  const [panel] = await loadSources(
    [parse({ source: { ...array, count: [2, 2, 1], spacing: [1, 2, 0] } }).source],
    1e9,
  );
  expect(panel.offsets).toEqual([
    [-0.5, -1, 0],
    [0.5, -1, 0],
    [-0.5, 1, 0],
    [0.5, 1, 0],
  ]);
});

test("an element's file is named with its key", () => {
  const { source } = parse({
    source: { ...array, element: { type: 'spherical-waves', file: 'a.sph' }, offsets: [position] },
  });
  expect(sourceFiles([source])).toEqual([{ key: [0, 'element', 'file'], name: 'a.sph' }]);
});

test.each([
  ['impairments.noise', { impairments: { noise: '60 dB' } }],
  ['impairments.noise', { impairments: { noise: '-60 mm' } }],
  ['impairments.gainMismatch', { impairments: { gainMismatch: -0.1 } }],
  ['impairments.deadProbes', { impairments: { deadProbes: 1.5 } }],
  ['impairments.probePosition', { impairments: { probePosition: 2 } }],
  ['impairments.rideHeight', { impairments: { rideHeight: '-1 cm' } }],
  ['impairments.absorberReflectivity', { impairments: { absorberReflectivity: 3 } }],
  ['impairments.absorberZ', { impairments: { absorberZ: -2 } }],
  ['impairments.nosie', { impairments: { nosie: -60 } }],
  ['probe.crossPolar', { probe: { crossPolar: 30 } }],
  ['probe.beamwidth', { probe: { beamwidth: 10 } }],
  ['arch.sides', { arch: { sides: 3 } }],
  ['arch.oversampling', { arch: { oversampling: 0 } }],
  ['arch.oversampling', { arch: { spacing: 1, oversampling: 50 } }],
  ['arch.probes', { arch: { probes: [0, 20, 10] } }],
  ['budget.trials', { budget: { trials: 1 } }],
  ['budget.permittivity', { budget: { permittivity: '-5 %' } }],
  ['source.type', { source: { type: 'horn', position } }],
  ['source.moment', { source: { type: 'electric-dipole', position, moment: [0, 0, 0] } }],
  ['source.moment[2]', { source: { type: 'electric-dipole', position, moment: [0, 0, 'one'] } }],
  ['source.moment', { source: { type: 'huygens', position, direction: [0, 0, 1], moment: [0, 0, 1] } }],
  ['source.length', { source: { type: 'wire-dipole', position, length: 0 } }],
  ['source.axis', { source: { type: 'monopole', position, length: 0.1, axis: [0, 0, 0] } }],
  ['source.spacing', { source: { ...array, count: 2 } }],
  ['source.spacing', { source: { ...array, count: [2, 2, 1], spacing: [1, 0, 0] } }],
  ['source.weights', { source: { ...array, count: 2, spacing: [1, 0, 0], weights: [1] } }],
  ['source.box', { source: { type: 'dipole-cloud', box: [1, 0, 0, 1, 0, 1], count: 3 } }],
])('a senseless %s is refused with its key', (key, data) => {
  expect(() => parse(data)).toThrow(`range.yaml: ${key}: `);
});
