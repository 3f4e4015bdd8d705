import { max } from 'd3-array';
import type { Ground, Medium } from '../../core/grounds/ground.ts';
import { validityWindow } from '../../core/metrics/enl.ts';
import { formatFrequency } from '../../core/units.ts';
import type { Outcome } from '../../results/outcome.ts';
import { type Fact, figure, paragraph, type Section } from '../blocks.ts';
import { type Focus, scanEndDeg } from '../focus.ts';
import { groundPhrase, referencePhrase, wherePhrase } from '../names.ts';
import { sideView, topView, validityView } from '../plots/sketch.ts';
import { counted, distinct, listed, short, thetaRange } from '../text.ts';
import { trustedOverGround } from '../trust.ts';
import { meshFigures } from './body.ts';

export function frequenciesOf({ results, frequencies }: Outcome): number[] {
  return distinct([...results, ...frequencies].map((each) => each.frequencyHz)).sort((a, b) => a - b);
}

export function floorsOf({ results, frequencies }: Outcome): string[] {
  return distinct([...results, ...frequencies.flatMap((at) => at.methods)].map((each) => each.floor));
}

function mediumText({ permittivity, conductivity, permeability }: Medium): string {
  return `εr ${short(permittivity)}, σ ${short(conductivity)} S/m${permeability === 1 ? '' : `, μr ${short(permeability)}`}`;
}

function groundText({ name, layers, base }: Ground): string {
  const parts = layers.map((layer) => `${short(1000 * layer.thicknessM)} mm of ${mediumText(layer)}`);
  return `${groundPhrase(name, Infinity)}: ${[...parts, base === 'pec' ? 'a perfect conductor' : mediumText(base)].join(' on ')}`;
}

function facts(outcome: Outcome, focus?: Focus): Fact[] {
  const { radiusM, stepDeg, thetaMaxDeg, vehicleBox: box, wheelsZ, scale, details } = outcome.setup;
  const band = frequenciesOf(outcome);
  const names = band.map(formatFrequency);
  const sides = ['x', 'y', 'z'].map((axis, i) => `${axis} ${short(box[2 * i])} to ${short(box[2 * i + 1])}`);
  const when = band.length > 1 && focus ? ` at ${formatFrequency(focus.at.frequencyHz)}` : '';
  const model = `1:${short(scale)}, measured at ${short(scale)} times the frequency on grounds scaled to match; all else here is at full scale`;
  return [
    {
      label: 'Frequency',
      value: band.length > 8 ? `${band.length} from ${names[0]} to ${names.at(-1)}` : listed(names, 8),
    },
    { label: 'Scan', value: `radius ${short(radiusM)} m, step ${short(stepDeg)}°, ${thetaRange([0, thetaMaxDeg])}` },
    ...(scale === 1 ? [] : [{ label: 'Scale model', value: model }]),
    {
      label: 'Vehicle box',
      value: `${sides.join(', ')} m${wheelsZ === undefined ? '' : `; wheels at z = ${short(wheelsZ)} m`}`,
    },
    { label: 'Floor, as measured', value: listed(floorsOf(outcome).map((name) => groundPhrase(name, Infinity))) },
    ...(focus?.at.grounds ?? []).map(({ ground }) => ({
      label: scale === 1 ? `Ground${when}` : 'Ground of the model',
      value: groundText(ground),
    })),
    { label: 'Reference', value: referencePhrase(outcome) },
    ...details.map(({ label, value, assumed }) => ({ label, value, mark: assumed ? 'assumed' : undefined })),
  ];
}

export function setupSection(outcome: Outcome, focus?: Focus): Section {
  const { setup } = outcome;
  const endDeg = max(floorsOf(outcome), (floor) => scanEndDeg(setup, floor)) ?? setup.thetaMaxDeg;
  const valid = validityWindow(endDeg);
  const trusted = focus && trustedOverGround(focus);
  const dots = setup.sourcePositions.length;
  const caption = [
    `The range to scale, with the vehicle's box${dots ? ` and its ${dots > 1 ? counted(dots, 'source') : 'source'} (orange)` : ''}.`,
    `Over a ground each direction needs its mirror image too, so by the paper's rule this scan is valid for ${thetaRange(valid)} (green).`,
    trusted &&
      `The blue rim is the region that the error bars vouch for ${wherePhrase(focus?.ground)}, ${thetaRange(trusted)}.`,
  ];
  const assumed = setup.details.some((detail) => detail.assumed);
  return {
    key: 'setup',
    title: 'Set-up',
    blocks: [
      { type: 'facts', facts: facts(outcome, focus) },
      ...(assumed ? [paragraph('Figures marked “assumed” are assumptions: they were not measured on a range.')] : []),
      ...figure('sketch', caption.filter(Boolean).join(' '), [
        sideView(setup, endDeg),
        topView(setup),
        validityView(valid, trusted),
      ]),
      ...(focus ? meshFigures(focus) : []),
    ],
  };
}
