import { InputError } from '../../core/errors.ts';
import { dipoleCloud } from '../../emulator/sources/cloud.ts';
import type { Source } from '../../emulator/sources/source.ts';
import { arrayOffsets, type SourceSpec } from '../schema/sources.ts';

async function load(spec: SourceSpec, frequencyHz: number): Promise<Source[]> {
  if (spec.type === 'dipole-cloud') return dipoleCloud(spec.box, spec.count, spec.seed);
  if (spec.type === 'array') {
    const { type, position, weights, steer } = spec;
    const [element] = await load(spec.element, frequencyHz);
    return [{ type, position, element, offsets: arrayOffsets(spec), weights, steer }];
  }
  if (spec.type === 'spherical-waves') {
    const { file, ...placed } = spec;
    const { readWaves } = await import('../../formats/read.ts');
    const blocks = await readWaves(file, { frequencyHz });
    if (blocks.length > 1) {
      throw new InputError(`${file}: it has ${blocks.length} patterns at this frequency, and a source takes one`);
    }
    return [{ ...placed, waves: blocks[0] }];
  }
  if (spec.type === 'nec-currents') {
    const { file, ...placed } = spec;
    const { readNecCurrents } = await import('../../formats/nec-currents.ts');
    return [{ ...placed, frequencyHz, segments: await readNecCurrents(file, frequencyHz) }];
  }
  return [spec];
}

/** A scenario's sources as the emulator takes them: files read at one frequency, clouds and lattices spelt out. */
export async function loadSources(specs: readonly SourceSpec[], frequencyHz: number): Promise<Source[]> {
  const groups: Source[][] = [];
  for (const spec of specs) groups.push(await load(spec, frequencyHz));
  return groups.flat();
}
