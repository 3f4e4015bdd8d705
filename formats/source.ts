import { wavenumber } from '../core/constants.ts';
import { InputError, within } from '../core/errors.ts';
import type { Field } from '../core/fields/field.ts';
import { type Grid, regularGrid, sampleCount } from '../core/fields/grid.ts';
import { formatCount } from '../core/limits.ts';
import type { SphericalWaves } from '../core/waves/expansion.ts';
import { textChunks } from './bytes/chunks.ts';
import { Lines } from './bytes/lines.ts';
import { RowsAhead } from './bytes/rows-ahead.ts';
import { assemble } from './canonical/assemble.ts';
import { poleSpread } from './canonical/poles.ts';
import { checkDegrees, isSampled, spoolSamples } from './canonical/samples.ts';
import type { Block, Format, Warn } from './format.ts';
import { FILE_LIMITS } from './limits.ts';
import type { ReadOptions } from './options.ts';
import { quoted } from './refusal.ts';
import { recognise } from './registry.ts';
import { withLevelRemark } from './relative-levels.ts';
import { selectBlocks } from './selection.ts';
import { SPOOLED_LIMITS, type Spool } from './spool.ts';

/** A file that has been parsed, and the blocks of it that the options ask for. */
export interface Source {
  readonly path: string;
  readonly format: Format;
  readonly blocks: readonly Block[];
  readonly options: ReadOptions;
  readonly warn: Warn;
}

/** Passes on the first warning of each code, with the file's name in front. */
export function warnerFor(path: string, onWarning: ReadOptions['onWarning']): Warn {
  const seen = new Set<string>();
  return (code, message) => {
    if (!seen.has(code)) onWarning?.({ code, message: `${path}: ${message}` });
    seen.add(code);
  };
}

function unrecognised(lines: Lines, head: string): InputError {
  const texts = head.split('\n');
  const first = texts.findIndex((line) => line.trim() !== '');
  if (first < 0) return lines.refusal('the file is empty', 1);
  return lines.refusal(
    `${quoted(texts[first])} starts no format that is read here: a field table with the columns theta_deg, phi_deg, etheta_re, etheta_im, ephi_re and ephi_im; TICRA .sph or .cut; Feko .ffe or .efe; CST .ffs or text; HFSS .ffd; MVG .trx or SatEnv text; NSI text; EMQuest CSV; nec2c output`,
    first + 1,
  );
}

/**
 * With a spool the file may be of any size, and its blocks can be laid out until that is closed. `needed` is the kind
 * that the job takes, whatever the user says.
 */
export async function openSource(
  path: string,
  options: ReadOptions,
  spool?: Spool,
  needed?: Field['kind'],
): Promise<Source> {
  const warn = warnerFor(path, options.onWarning);
  const lines = new Lines(path, new RowsAhead(textChunks(path, spool && SPOOLED_LIMITS.fileBytes)));
  spoolSamples(lines, spool);
  try {
    const head = await lines.head();
    const format = await recognise(head);
    if (!format) throw unrecognised(lines, head);
    const all = withLevelRemark(await format.read(lines, warn), head);
    if (all.length === 0) throw lines.refusal('the file ends before any field data');
    return {
      path,
      format,
      options,
      warn,
      blocks: within(path, () => selectBlocks(all, format, options, warn, needed)),
    };
  } finally {
    await lines.close();
  }
}

/** Whether the block's phases are for exp(−iωt). */
function isConjugate({ path, options: { timeConvention } }: Source, { timeSign }: Block): boolean {
  if (timeConvention !== undefined && timeConvention !== '+jwt' && timeConvention !== '-iwt') {
    throw new InputError(`the time convention must be +jwt or -iwt, not "${timeConvention}"`);
  }
  if (timeSign && timeConvention && timeSign < 0 !== (timeConvention === '-iwt')) {
    throw new InputError(`${path}: it states its time convention, and that is not ${timeConvention}`);
  }
  return timeSign === -1 || timeConvention === '-iwt';
}

/** The waves of a block of a .sph file; undefined for samples. */
export async function wavesOf(source: Source, block: Block): Promise<SphericalWaves | undefined> {
  if (isSampled(block.content)) return undefined;
  const waves = { ...block.content.waves(), frequencyHz: block.frequencyHz };
  if (!isConjugate(source, block)) return waves;
  return (await import('./sph/conversion.ts')).conjugateWaves(waves);
}

function gridForWaves({ path, options, blocks }: Source, order: number): Grid {
  const stepDeg = options.stepDeg ?? (order <= 180 ? 1 : 1 / Math.ceil((order + 1) / 180));
  const samples = options.grid ? sampleCount(options.grid) : (180 / stepDeg + 1) * (360 / stepDeg);
  if (samples * blocks.length > FILE_LIMITS.samples) {
    throw new InputError(
      `${path}: sampled, its waves would pass the limit of ${formatCount(FILE_LIMITS.samples)} samples; pick a --frequency or --block, or a larger --step`,
    );
  }
  return options.grid ?? regularGrid(stepDeg);
}

export function missing(path: string, what: 'frequency' | 'radius'): InputError {
  const example = what === 'frequency' ? '600MHz' : '4m';
  return new InputError(
    `${path}: the file does not state its ${what}, which is needed here; give it as in --${what} ${example}`,
  );
}

function warnOfPole({ grid, values }: Pick<Field, 'grid' | 'values'>, warn: Warn): void {
  const [asRead, mirrored, fixed] = ([1, -1, 0] as const).map((sign) => poleSpread(grid, values, sign) ?? 0);
  if (asRead < 0.5 || Math.min(mirrored, fixed) > 0.02) return;
  const cause = mirrored < fixed ? 'Eφ has the wrong sign or φ runs clockwise' : 'the components are not Eθ and Eφ';
  warn('pole-test', `at θ = 0 the field is not one vector for all φ; it looks as if ${cause}`);
}

/** Brings a block's samples to our time factor and unit, in place. */
export function normalise(source: Source, block: Block, values: Float64Array): void {
  if (isConjugate(source, block)) for (let at = 1; at < values.length; at += 2) values[at] = 0 - values[at];
  if (!block.perWavenumber || block.kind !== 'near-field') return;
  if (block.frequencyHz) {
    const k = wavenumber(block.frequencyHz);
    for (let at = 0; at < values.length; at++) values[at] *= k;
  } else source.warn('unscaled', 'without a frequency its levels are relative, not V/m');
}

/** A block in canonical form. */
export async function fieldOf(source: Source, block: Block): Promise<Field> {
  const { path, options, warn } = source;
  const { kind = 'far-field', frequencyHz, radiusM, port, metadata, content } = block;
  const facts = {
    kind,
    ...(frequencyHz !== undefined && { frequencyHz }),
    ...(kind === 'near-field' && radiusM !== undefined && { radiusM }),
    ...(port !== undefined && { port }),
    ...(metadata && { metadata }),
  };
  if (!isSampled(content)) {
    if (kind === 'near-field' && !(frequencyHz && radiusM)) throw missing(path, radiusM ? 'frequency' : 'radius');
    const grid = gridForWaves(source, content.order);
    const waves = (await wavesOf(source, block)) as SphericalWaves;
    const { sampleWaves } = await import('./sph/sampling.ts');
    return { ...facts, grid, values: within(path, () => sampleWaves(waves, grid, facts.radiusM, warn)) };
  }
  if (block.powerOnly) throw block.powerOnly;
  checkDegrees(content);
  const gridded = assemble(content, warn, options.negativeTheta);
  normalise(source, block, gridded.values);
  warnOfPole(gridded, warn);
  return { ...facts, ...gridded };
}

export async function fieldsOf(source: Source): Promise<Field[]> {
  const fields: Field[] = [];
  for (const block of source.blocks) fields.push(await fieldOf(source, block));
  return fields;
}
