import { expect, test } from 'vitest';
import { parseDeck } from '../../../fullwave/deck/read.ts';
import { checkMemory } from '../../../fullwave/wires/memory.ts';
import { lengthOf, modelBox } from '../../../fullwave/wires/model.ts';
import { loadImpedance } from '../../../fullwave/wires/moments/circuits.ts';
import { prepareModel } from '../../../fullwave/wires/prepare.ts';

const prepared = (deck, wavelengthM = 2) => prepareModel(parseDeck(deck, 'car.nec', 'shorted'), wavelengthM);
const codes = ({ warnings }) => warnings.map(({ code }) => code);

test('a mesh is judged by its cells, not by its segments', () => {
  const ladder = 'GW 1 5 0 0 1 0 1 1 .01\nGW 2 5 0 0 1 1 0 1 .01\nGW 3 5 0 1 1 1 1 1 .01\nGM 0 3 0 0 0 1 0 0';
  expect(codes(prepared(ladder))).toEqual(['mesh-too-coarse']);
  expect(codes(prepared(ladder, 20))).toEqual([]);
});

test('overlong segments are divided, and repeated ones dropped', () => {
  const body = prepared('GW 1 1 0 0 1 1 0 1 .01\nGX 1 010\nGW 3 1 1 1 1 1 1 1 .01');
  expect(codes(body)).toContain('duplicate-wires');
  expect(body.model.segments.map(lengthOf)).toEqual(Array(3).fill(expect.closeTo(1 / 3, 9)));
});

test.each([0, 2, 3])('a divided segment keeps the impedance of a load of type %d', (type) => {
  const reactance = (wavelengthM) =>
    prepared(`GW 1 1 0 0 1 1 0 1 .01\nLD ${type} 1 1 1 500 1e-7 1e-11`, wavelengthM)
      .model.segments.map((segment) => loadImpedance(segment, 1e8).im)
      .reduce((sum, ohms) => sum + ohms);
  expect(reactance(2)).toBeCloseTo(reactance(20), 6);
});

test('a few wires that touch the road are left out', () => {
  const body = prepared('GW 1 20 0 0 .3 2 0 .3 .01\nGW 2 2 0 0 0 0 0 .3 .01');
  expect(codes(body)).toEqual(['wires-on-ground']);
  expect(modelBox(body.model)[4]).toBe(0.15);
});

test.each([
  ['GW 1 9 0 0 300 2000 0 300 10', /car.nec is 2000 m long.*unit/],
  ['GW 1 9 0 0 -.4 0 0 1 .01', /car.nec reaches 0.4 m below the ground/],
])('%j is refused', (deck, cause) => expect(() => prepared(deck)).toThrow(cause));

test('a model is refused when its matrix would not fit', () => {
  expect(() => checkMemory('car.nec', 7900, 1e9)).not.toThrow();
  expect(() => checkMemory('car.nec', 8000, 1e9)).toThrow(/car.nec would not fit in memory.*1.02 GB/);
});
