import { InputError } from '../core/errors.ts';
import { formatFrequency, rounded } from '../core/units.ts';
import type { Block, Format, Warn } from './format.ts';
import type { ReadOptions } from './options.ts';
import { quoted } from './refusal.ts';

/** Some formats keep five digits of a frequency or a radius. */
const TOLERANCE = 1e-4;

/** A short list for a message. */
export function listed(items: readonly string[]): string {
  const all = [...new Set(items)];
  return (all.length > 8 ? [...all.slice(0, 6), '…', all[all.length - 1]] : all).join(', ');
}

/** The blocks whose stated value is nearest to the wanted one, if it is near at all. */
function nearest(blocks: readonly Block[], key: 'frequencyHz' | 'radiusM', wanted: number): Block[] {
  const miss = (block: Block): number => Math.abs((block[key] ?? 0) / wanted - 1);
  const least = blocks.reduce((best, block) => Math.min(best, miss(block)), TOLERANCE);
  return blocks.filter((block) => miss(block) <= least);
}

function byKind(blocks: Block[], options: ReadOptions, warn: Warn, kind = options.kind): Block[] {
  const { radiusM } = options;
  // A job that needs a near field says so as the user would, but only the user gives a radius.
  const said = options.kind === 'far-field' ? options.kind : radiusM === undefined ? undefined : 'near-field';
  const implied = kind ?? (radiusM === undefined ? undefined : 'near-field');
  const known = blocks.map((block): Block => {
    if ('order' in block.content) return { ...block, kind: implied ?? 'far-field' };
    if (block.mayBeOtherKind && said) return { ...block, kind: said };
    const settled = block.kind ?? implied ?? block.likelyKind;
    if (settled) return { ...block, kind: settled };
    throw new InputError(
      `the table whose rows start on line ${block.content.pages[0]?.keys[2]} does not say whether it is a near or a far field; add the line "# kind: near-field" or "# kind: far-field", or give --kind`,
    );
  });
  const mixed = known.some((block) => block.kind !== known[0].kind);
  if (!mixed && kind && known[0].kind !== kind) {
    const flag = kind === 'far-field' ? '--kind far-field' : '--radius';
    const hint = known[0].mayBeOtherKind ? `; if it is one all the same, give ${flag}` : '';
    throw new InputError(
      `it holds a ${known[0].kind?.replace('-', ' ')}, and a ${kind.replace('-', ' ')} is needed${hint}`,
    );
  }
  if (!mixed) return known;
  if (!implied)
    warn('both-kinds', 'it holds near and far fields; the far ones were read (--kind near-field for the others)');
  return known.filter((block) => block.kind === (implied ?? 'far-field'));
}

function withFrequencies(blocks: Block[], frequenciesHz: readonly number[]): Block[] {
  if (frequenciesHz.length !== blocks.length) {
    throw new InputError(`--frequencies must give one for each block: ${blocks.length}, not ${frequenciesHz.length}`);
  }
  return blocks.map((block, i) => {
    if (block.frequencyHz === undefined) return { ...block, frequencyHz: frequenciesHz[i] };
    if (nearest([block], 'frequencyHz', frequenciesHz[i]).length > 0) return block;
    const [stated, given] = [block.frequencyHz, frequenciesHz[i]].map(formatFrequency);
    throw new InputError(`block ${i + 1} is at ${stated}, not at the ${given} of --frequencies`);
  });
}

function byFrequency(blocks: Block[], frequencyHz: number, format: Format, warn: Warn): Block[] {
  const stated = blocks.flatMap((block) => block.frequencyHz ?? []);
  if (stated.length === 0) {
    if (new Set(blocks.map(({ port }) => port ?? '')).size === blocks.length)
      return blocks.map((block) => ({ ...block, frequencyHz }));
    if (blocks.length > 1) {
      warn(
        'first-block',
        `it has ${blocks.length} blocks and no frequencies; only the first was read, as ${formatFrequency(frequencyHz)} (--block picks another, --frequencies names them all)`,
      );
    }
    return [{ ...blocks[0], frequencyHz }];
  }
  const found = nearest(blocks, 'frequencyHz', frequencyHz);
  if (found.length === 0) {
    const held = listed(stated.map(formatFrequency));
    throw new InputError(`it has no data at the frequency ${formatFrequency(frequencyHz)}, only at ${held}`);
  }
  return format.roundsFrequency ? found.map((block) => ({ ...block, frequencyHz })) : found;
}

function byRadius(blocks: Block[], radiusM: number): Block[] {
  const stated = blocks.flatMap((block) => block.radiusM ?? []);
  if (stated.length === 0) return blocks.map((block) => ({ ...block, radiusM }));
  const found = nearest(blocks, 'radiusM', radiusM);
  if (found.length > 0) return found;
  const held = listed(stated.map((radius) => `${rounded(radius, 7)} m`));
  throw new InputError(`it has no data at the radius ${rounded(radiusM, 7)} m, only at ${held}`);
}

function byPort(blocks: Block[], port: string): Block[] {
  const stated = blocks.flatMap((block) => block.port ?? []);
  if (stated.length === 0) return blocks;
  if (stated.includes(port)) return blocks.filter((block) => block.port === port);
  throw new InputError(`it has no port ${quoted(port)}, only ${listed(stated.map((name) => quoted(name)))}`);
}

/** The blocks that the options ask for, each with its kind and with whatever the options add to it. */
export function selectBlocks(
  all: Block[],
  format: Format,
  options: ReadOptions,
  warn: Warn,
  needed?: Block['kind'],
): Block[] {
  const { frequencyHz, frequenciesHz, block, radiusM, stepDeg } = options;
  for (const [name, value] of Object.entries({ frequencyHz, radiusM, stepDeg, ...frequenciesHz })) {
    if (value !== undefined && !(typeof value === 'number' && value > 0 && Number.isFinite(value))) {
      throw new InputError(`${/^\d/.test(name) ? 'each frequency' : name} must be a number above zero, not ${value}`);
    }
  }
  let blocks = byKind(all, options, warn, needed);
  if (options.port !== undefined) blocks = byPort(blocks, options.port);
  if (frequenciesHz) blocks = withFrequencies(blocks, frequenciesHz);
  if (block !== undefined) {
    if (!blocks[block - 1]) throw new InputError(`there is no block ${block}: it has ${blocks.length}, counted from 1`);
    blocks = [blocks[block - 1]];
  }
  if (frequencyHz !== undefined) blocks = byFrequency(blocks, frequencyHz, format, warn);
  if (radiusM === undefined) return blocks;
  if (blocks[0].kind === 'near-field') return byRadius(blocks, radiusM);
  warn('radius-ignored', 'it holds a far field, which has no radius; --radius was not used');
  return blocks;
}
