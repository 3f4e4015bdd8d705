import { parseDocument } from '../../formats/document.ts';
import { parseScenario } from '../../scenarios/load/scenario.ts';

/** A scenario with no symmetry that runs in a fraction of a second. */
export const SMALL = {
  frequency: '150 MHz',
  range: { step: 5 },
  vehicle: { box: [-1, 1.2, -0.6, 0.6, -0.2, 0.8], wheelsZ: -0.4 },
  sources: [
    { type: 'electric-dipole', position: [1, 0.3, 0.05], moment: [0.5, '0.7i', '1+0.5i'] },
    { type: 'magnetic-dipole', position: [-0.6, -0.2, 0.7], moment: [100, 120, '300i'] },
  ],
  methods: ['eqc'],
};

export const small = (changes = {}, origin = 'small.yaml') => parseScenario({ ...SMALL, ...changes }, origin);

/** Parses the text of a file named car.yaml. */
export function fromText(text) {
  const { data, lineOf } = parseDocument(text, 'car.yaml');
  return parseScenario(data, { label: 'car.yaml', lineOf });
}

export const rowOf = (outcome, method, ground = 'asphalt') =>
  outcome.results.find((row) => row.method === method && row.ground === ground);

export const codes = ({ warnings }) => warnings.map(({ code }) => code);
