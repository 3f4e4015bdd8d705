import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { readDocument } from '../../formats/document.ts';
import { type KeyPath, type Place, parseChecked, refusal } from '../../formats/settings/problems.ts';
import { suggestion } from '../../formats/settings/suggestion.ts';
import type { ReportSettings } from '../../results/outcome.ts';
import { BUILTIN_NAMES } from '../../scenarios/load/builtins.ts';
import { type Origin, type ScenarioDocument, scenarioDocument } from '../../scenarios/load/scenario.ts';
import { locateReportFiles, reportSettings, text } from '../../scenarios/schema/report.ts';
import { type Axis, axisOf, caseCount, MOST_CASES, spanSchema, spread } from './axis.ts';
import { isMapping, parseKey } from './keys.ts';

/** Each is a YAML file in data/. */
export const BUILTIN_CAMPAIGNS: readonly string[] = ['buyer'];

/** A checked campaign file. Its scenario is checked case by case, once the varied values are in it. */
export interface Campaign {
  readonly name: string;
  readonly description?: string;
  /** Stands in front of every message about it. */
  readonly label: string;
  readonly scenario: ScenarioDocument;
  readonly axes: readonly Axis[];
  /** Laid over the scenario's own `report`. */
  readonly report: ReportSettings;
  /** The file as written, with its scenario inline. */
  readonly document: Readonly<Record<string, unknown>>;
}

const mapping = z.record(z.string(), z.unknown());

const campaignSchema = z.strictObject({
  formatVersion: z.int().min(1).max(1, 'is from a newer roadfield').optional(),
  name: text.optional(),
  description: text.optional(),
  scenario: z.union([z.string().min(1), mapping], {
    error: ({ input }) =>
      input === undefined ? undefined : "must be a file, a built-in's name, or the scenario's own keys",
  }),
  vary: mapping,
  worstOver: z.union([z.array(z.string()), z.string().transform((key) => [key])]).optional(),
  report: reportSettings.optional(),
});

/** Runs `job`, and gives its input error the line of `path`. */
function at<T>(place: Place, path: KeyPath, job: () => T): T {
  try {
    return job();
  } catch (error) {
    throw error instanceof InputError ? refusal([{ path, message: error.message }], place) : error;
  }
}

/** The keys under `vary`, which may be dotted or nested. */
function axesUnder(keys: Record<string, unknown>, above: string[], place: Place): Omit<Axis, 'worstOver'>[] {
  return Object.entries(keys).flatMap(([name, given]) => {
    const [key, where] = [[...above, name].join('.'), ['vary', ...above, name]];
    const isSpan = isMapping(given) && ('from' in given || 'to' in given) && !Object.values(given).some(Array.isArray);
    if (isMapping(given) && !isSpan && Object.keys(given).length > 0) return axesUnder(given, [...above, name], place);
    return at(place, where, () => {
      const path = parseKey(key);
      if (isSpan) return axisOf(key, path, spread(parseChecked(spanSchema, given, { label: '' }), path), false);
      if (Array.isArray(given) && given.length > 0) return axisOf(key, path, given, true);
      throw new InputError('must be a list of one or more values, or { from, to, count }');
    });
  });
}

function axesOf({ vary, worstOver }: z.output<typeof campaignSchema>, place: Place): Axis[] {
  const refuse = (path: KeyPath, message: string): InputError => refusal([{ path, message }], place);
  const axes = axesUnder(vary, [], place);
  if (axes.length === 0) throw refuse(['vary'], 'must have a key, such as frequency: [200 MHz, 400 MHz]');
  const names = axes.map(({ path }) => path.join('.'));
  const twice = axes.find((_, i) => names.indexOf(names[i]) < i);
  if (twice) throw refuse(['vary', twice.key], 'is varied twice');
  const count = caseCount(axes);
  if (count > MOST_CASES) {
    const [made, most] = [count, MOST_CASES].map((value) => value.toLocaleString('en'));
    throw refuse(['vary'], `makes ${made} cases, and one campaign holds ${most}`);
  }
  const worst = (worstOver ?? []).map((key, i) => {
    const name = at(place, ['worstOver', i], () => parseKey(key).join('.'));
    if (!names.includes(name)) throw refuse(['worstOver', i], `"${key}" is not varied; ${suggestion(key, names)}`);
    return name;
  });
  return axes.map((axis, i) => ({
    ...axis,
    worstOver: (worstOver ? worst : ['frequency', 'seed']).includes(names[i]),
  }));
}

async function scenarioFrom(given: string, folder: string, place: Place): Promise<ScenarioDocument> {
  const path = BUILTIN_NAMES.includes(given) || isAbsolute(given) ? given : join(folder, given);
  if (!BUILTIN_NAMES.includes(given) && !statSync(path, { throwIfNoEntry: false })) {
    const hint = /^[\w-]+$/.test(given) ? `, and no built-in scenario; ${suggestion(given, BUILTIN_NAMES)}` : '';
    throw refusal([{ path: ['scenario'], message: `there is no file ${path}${hint}` }], place);
  }
  const { data, origin } = await scenarioDocument(path);
  // As the campaign names it, so that a recorded failure reads the same from any folder.
  return { data, origin: { ...origin, label: given } };
}

const stem = (path: string): string => basename(path).replace(/\.(ya?ml|json)(\.gz)?$/i, '');

/** Checks plain data, and reads the scenario that it names. `origin` may be just the path of the data's file. */
export async function parseCampaign(data: unknown, origin: string | Origin = 'campaign'): Promise<Campaign> {
  const place: Origin = typeof origin === 'string' ? { label: origin } : origin;
  if (isMapping(data) && !('vary' in data) && ('sources' in data || 'nearField' in data)) {
    throw new InputError(`${place.label}: this is a scenario. A campaign names one under "scenario", and has "vary"`);
  }
  const written = parseChecked(campaignSchema, data, place);
  const name = written.name ?? place.name ?? stem(place.label);
  const folder = resolve(place.folder ?? dirname(place.label));
  const axes = axesOf(written, place);
  const lineOf: Place['lineOf'] = (path) => place.lineOf?.(['scenario', ...path]);
  const scenario =
    typeof written.scenario === 'string'
      ? await scenarioFrom(written.scenario, folder, place)
      : { data: written.scenario, origin: { label: basename(place.label), name, folder, lineOf } };
  return {
    name,
    description: written.description,
    label: place.label,
    scenario,
    axes,
    report: locateReportFiles(written.report ?? {}, folder),
    document: { ...(data as Record<string, unknown>), scenario: scenario.data },
  };
}

/** Reads a YAML or JSON file, or a built-in. A built-in's name always means the built-in; write `./buyer` for a file. */
export async function loadCampaign(nameOrPath: string): Promise<Campaign> {
  const builtIn = BUILTIN_CAMPAIGNS.includes(nameOrPath);
  if (!builtIn && /^[\w-]*$/.test(nameOrPath) && !statSync(nameOrPath, { throwIfNoEntry: false })) {
    throw new InputError(
      `"${nameOrPath}" is neither a file nor a built-in campaign; ${suggestion(nameOrPath, BUILTIN_CAMPAIGNS)}`,
    );
  }
  const path = builtIn ? createRequire(import.meta.url).resolve(`#campaigns/${nameOrPath}.yaml`) : nameOrPath;
  const document = readDocument(path);
  const lineOf: Place['lineOf'] = (key) => document.lineOf([...key]);
  return parseCampaign(document.data, { label: nameOrPath, name: stem(path), folder: dirname(path), lineOf });
}
