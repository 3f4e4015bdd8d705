// Fits the model of the coupling's size on some sheet-metal vehicles, and tests total95 against full wave on others.
import { COUPLING_MODEL } from '../core/grounds/coupling-size.ts';
import { casesOf } from './bars/cases.ts';
import { fitCouplingModel } from './bars/fit.ts';
import { FITTED, HELD_OUT, solveTruths, type Truth, type Vehicle } from './bars/fleet.ts';
import { referenceTruths } from './bars/references.ts';
import { powerScores, totalScores } from './bars/scores.ts';
import type { Measurement } from './measurement.ts';

/** About a hundred solutions of 2,000 to 4,000 unknowns; they are cached. */
export const slow = true;

const NOISE_DB = -60;
/** The correction takes some seconds a case, and minutes at 600 MHz, so it is tried on these. */
const WITH_BODY = /^(saloon.(100|220)-|(hatch-100|minibus-180)-(roof|nose))/;
const TERMS = ['|Γ|', 'k', 'height', 'lean', 'dip'];

async function solveAll(fleet: Readonly<Record<string, Vehicle>>): Promise<Truth[]> {
  const truths: Truth[] = [];
  for (const [name, { car, megahertz }] of Object.entries(fleet)) {
    for (const frequency of megahertz) truths.push(...(await solveTruths(name, car, frequency)));
  }
  return truths;
}

async function fit(): Promise<Measurement[]> {
  const cases = await casesOf(await solveAll(FITTED));
  const { factor, exponents, scatterDb } = fitCouplingModel(cases);
  const beside = (name: string, value: number, used: number): Measurement => {
    return { name, value, unit: '', target: { atLeast: used - 0.03, atMost: used + 0.03 }, note: `${used} is used` };
  };
  return [
    beside('fit: factor', factor, COUPLING_MODEL.factor),
    ...exponents.map((value, i) => beside(`fit: exponent of ${TERMS[i]}`, value, COUPLING_MODEL.exponents[i])),
    { name: 'fit: scatter', value: scatterDb, unit: 'dB', note: `${cases.length} cases` },
  ];
}

export async function measure(): Promise<Measurement[]> {
  const { saloon, wireGrids } = await referenceTruths();
  const sheetMetal = [...(await solveAll(HELD_OUT)), ...saloon];
  const withBody = sheetMetal.filter(({ name }) => WITH_BODY.test(name));
  const all = [...sheetMetal, ...wireGrids];
  const onMetal = { overMetal: true, grounds: ['asphalt', 'soil'] } as const;
  return [
    ...(await fit()),
    ...totalScores('held out', await casesOf(all), 3),
    ...totalScores('with noise', await casesOf(all, { noiseDb: NOISE_DB }), 3),
    ...totalScores('the saloon alone', await casesOf(saloon), 3),
    ...totalScores('measured over metal', await casesOf(all, onMetal)),
    ...totalScores('with the body', await casesOf(withBody, { withBody: true }), 3),
    ...(await powerScores('sheet metal', sheetMetal, {})),
    ...(await powerScores('with noise', sheetMetal, { noiseDb: NOISE_DB })),
    ...(await powerScores('the saloon alone, with noise', saloon, { noiseDb: NOISE_DB })),
    ...(await powerScores('measured over metal', sheetMetal, { overMetal: true })),
  ];
}
