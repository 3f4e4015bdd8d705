import { createHash } from 'node:crypto';
import { InputError } from '../../core/errors.ts';
import type { KeyPath } from '../../formats/settings/problems.ts';
import { VERSION } from '../../results/provenance.ts';
import { namedFiles } from '../../scenarios/load/files.ts';
import { parseScenario } from '../../scenarios/load/scenario.ts';
import type { Scenario } from '../../scenarios/schema/scenario.ts';
import { specOutline } from '../../scenarios/schema/sources.ts';
import type { Campaign } from './campaign.ts';
import type { CaseFile, InputFiles } from './input-files.ts';
import { isMapping, overlap, withValue } from './keys.ts';

/** A case that can be run. Its scenario is made again when its turn comes, which keeps a long campaign small. */
export interface PlannedCase {
  readonly choices: readonly number[];
  /** Of all that its numbers rest on. */
  readonly hash: string;
  /** The same for cases whose geometry is the same. */
  readonly plan: string;
  readonly files: readonly CaseFile[];
  readonly startsSolver: boolean;
}

/** A case whose scenario does not pass its checks. */
export interface RefusedCase {
  readonly choices: readonly number[];
  readonly error: string;
}

/** Every combination of the values' indices, the last key changing fastest. */
export function* combinations({ axes }: Campaign): Generator<number[]> {
  const choices = axes.map(() => 0);
  for (let i = 0; i >= 0; ) {
    yield [...choices];
    for (i = axes.length - 1; i >= 0 && ++choices[i] === axes[i].values.length; i--) choices[i] = 0;
  }
}

/** The scenario as it would be written for one case. */
export function caseDocument({ scenario, axes }: Campaign, choices: readonly number[]): unknown {
  // `range` goes in before `range.thetaMax`, whichever the file has first.
  const outerFirst = [...axes.entries()].sort(([, a], [, b]) => a.path.length - b.path.length);
  return outerFirst.reduce((document, [i, { path, values }]) => {
    const value = values[choices[i]];
    const oneSource = path.length === 1 && path[0] === 'sources' && isMapping(value);
    return withValue(document, path, oneSource ? [value] : value);
  }, scenario.data);
}

export function caseScenario(campaign: Campaign, choices: readonly number[]): Scenario {
  const { origin } = campaign.scenario;
  // A varied value is not on the line that the scenario's own is on.
  const lineOf = (path: KeyPath): number | undefined =>
    campaign.axes.some((axis) => overlap(axis.path, path)) ? undefined : origin.lineOf?.(path);
  return parseScenario(caseDocument(campaign, choices), { ...origin, lineOf });
}

/** Whether running it may start nec2c. */
export function startsSolver({ fullWave, vehicle }: Scenario): boolean {
  return fullWave !== undefined || vehicle.body !== undefined;
}

function digest(value: unknown): string {
  const sortKeys = (_: string, node: unknown): unknown =>
    isMapping(node) ? Object.fromEntries(Object.entries(node).sort(([a], [b]) => (a < b ? -1 : 1))) : node;
  return createHash('sha256').update(JSON.stringify(value, sortKeys)).digest('hex');
}

/** Taken after units and defaults are read, so that 0.6 GHz is 600 MHz; and without what only a report shows. */
export function caseHash(scenario: Scenario, files: readonly CaseFile[], version = VERSION): string {
  const { folder: _folder, report: _report, description: _description, asWritten: _asWritten, ...inputs } = scenario;
  return digest([version, inputs, files.map(({ name, sha256 }) => [name, sha256])]);
}

/** What the tables and factorizations of a case depend on. A wrong guess costs time, and changes no number. */
function planOf(scenario: Scenario): string {
  const { frequency, scale, range, arch, vehicle, floor, probe, settings, sources, nearField, fullWave } = scenario;
  const extent = vehicle.box ? null : (sources?.map(specOutline) ?? nearField);
  return digest([frequency, scale, range, arch, vehicle, floor, probe, settings.eqc?.hull, extent, fullWave]);
}

export async function planCase(
  campaign: Campaign,
  choices: readonly number[],
  inputs: InputFiles,
): Promise<PlannedCase | RefusedCase> {
  try {
    const scenario = caseScenario(campaign, choices);
    const files = [];
    for (const file of namedFiles(scenario)) files.push(await inputs.identify(file));
    const hash = caseHash(scenario, files);
    return { choices, hash, plan: planOf(scenario), files, startsSolver: startsSolver(scenario) };
  } catch (error) {
    if (error instanceof InputError) return { choices, error: error.message };
    throw error;
  }
}

/** 1/φ: its multiples fall evenly over 0–1 however many are taken. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * Cases that share a plan, together. The groups are taken from all over the campaign and not from one end, where the
 * cheap frequencies are: those that are done are then a fair sample from which to tell the time left.
 */
export function groupByPlan(cases: Iterable<PlannedCase>): PlannedCase[][] {
  const groups = new Map<string, PlannedCase[]>();
  for (const one of cases) {
    if (!groups.get(one.plan)?.push(one)) groups.set(one.plan, [one]);
  }
  return [...groups.values()]
    .reverse()
    .map((group, i) => ({ group, turn: (i * GOLDEN) % 1 }))
    .sort((a, b) => a.turn - b.turn)
    .map(({ group }) => group);
}
