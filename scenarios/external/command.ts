import { existsSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import type { FarField, NearField } from '../../core/fields/field.ts';
import type { Ground, Medium } from '../../core/grounds/ground.ts';
import { MATERIAL_NAMES, resolveGround } from '../../core/grounds/materials.ts';
import { rounded } from '../../core/units.ts';
import { guard } from '../../formats/cleanup.ts';
import { readFields } from '../../formats/read.ts';
import { suggestion } from '../../formats/settings/suggestion.ts';
import { writeFields } from '../../formats/write.ts';
import { programFailure, runProgram } from './program.ts';
import type { ExternalJob, ExternalTransform } from './transform.ts';
import { splitWords } from './words.ts';

export interface CommandOptions {
  /** The ending of the file that the program reads, which sets its format. Default `csv`. */
  readonly nearFormat?: string;
  /** The ending of the file that it is to write. Whatever it writes is recognised by content. Default `csv`. */
  readonly farFormat?: string;
  /** Default: whether the command has `{ground}`, `{permittivity}` or `{conductivity}`. */
  readonly appliesGround?: boolean;
  /** For each run of the program. Default 600. */
  readonly timeLimitS?: number;
}

const GROUND_KEYS = ['ground', 'permittivity', 'conductivity'];
const KEYS = ['near', 'far', 'frequency', 'radius', 'box', 'wheelsZ', 'floor', ...GROUND_KEYS];
/** Not the `${name}` of a script that is given inline. */
const PLACEHOLDER = /(?<!\$)\{(\w+)\}/g;

const number = (value: number): string => rounded(value, 12);

/** As `--ground` takes it. */
function groundText(ground: Ground, frequencyHz: number): string {
  const listed = MATERIAL_NAMES.includes(ground.name) && resolveGround(ground.name, frequencyHz);
  if (JSON.stringify(listed) === JSON.stringify(ground)) return ground.name;
  const constants = ({ permittivity, conductivity, permeability }: Medium): string =>
    [permittivity, conductivity, ...(permeability === 1 ? [] : [permeability])].map(number).join(',');
  const layers = ground.layers.map((layer) => `${constants(layer)}:${number(layer.thicknessM)}`);
  return [...layers, ground.base === 'pec' ? 'pec' : constants(ground.base)].join('/');
}

function placeholderValue(key: string, near: NearField, { vehicleBox, wheelsZ, floor, ground }: ExternalJob): string {
  if (key === 'frequency') return number(near.frequencyHz);
  if (key === 'radius') return number(near.radiusM);
  if (key === 'wheelsZ') return number(wheelsZ);
  if (key === 'floor') return floor ? groundText(floor, near.frequencyHz) : 'absorber';
  if (key === 'box') {
    if (!vehicleBox) throw new InputError('the command has {box}, and the scenario gives no vehicle.box');
    return vehicleBox.map(number).join(',');
  }
  if (!ground) throw new InputError(`the command has {${key}}, and so has to apply the ground`);
  if (key === 'ground') return groundText(ground, near.frequencyHz);
  if (ground.base === 'pec' || ground.layers.length > 0 || ground.base.permeability !== 1) {
    throw new InputError(`{permittivity} and {conductivity} cannot describe the ground ${ground.name}: use {ground}`);
  }
  return number(key === 'permittivity' ? ground.base.permittivity : ground.base.conductivity);
}

function ending(format: string): string {
  if (!/^\.?\w+(\.gz)?$/.test(format)) throw new InputError(`"${format}" is not a file ending, such as csv or cut`);
  return format.replace(/^\./, '');
}

/** A program as a transform. Each `{placeholder}` is filled in within its word, so no value can add an argument. */
export function externalCommand(command: string | readonly string[], options: CommandOptions = {}): ExternalTransform {
  const { nearFormat = 'csv', farFormat = 'csv', timeLimitS = 600 } = options;
  const words = typeof command === 'string' ? splitWords(command) : command;
  const used = words.flatMap((word) => [...word.matchAll(PLACEHOLDER)].map(([, key]) => key));
  // Other braces may belong to an inline script, so only an argument that is nothing but a placeholder is checked.
  for (const word of words) {
    const key = /^(?:--?[\w-]+=)?\{(\w+)\}$/.exec(word)?.[1];
    if (key && !KEYS.includes(key)) throw new InputError(`the command's {${key}} is unknown; ${suggestion(key, KEYS)}`);
  }
  if (!used.includes('near') || !used.includes('far')) {
    throw new InputError('the command must have {near}, for the file that it reads, and {far}, for the one it writes');
  }
  const names = { near: `near.${ending(nearFormat)}`, far: `far.${ending(farFormat)}` };

  async function transform(near: NearField, job: ExternalJob): Promise<FarField> {
    const folder = mkdtempSync(join(tmpdir(), 'roadfield-external-'));
    const tidy = guard({ path: folder });
    try {
      const paths: Record<string, string> = { near: join(folder, names.near), far: join(folder, names.far) };
      const filled = words.map((word) =>
        word.replace(PLACEHOLDER, (whole, key) =>
          KEYS.includes(key) ? (paths[key] ?? placeholderValue(key, near, job)) : whole,
        ),
      );
      await writeFields(paths.near, [near]);
      const output = await runProgram(filled, timeLimitS);
      if (!existsSync(paths.far)) throw programFailure(filled, 'ended without writing its {far} file', output);
      try {
        const [far] = await readFields(paths.far, { frequencyHz: near.frequencyHz, kind: 'far-field' });
        return far as FarField;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw programFailure(filled, `wrote a file that cannot be read: ${error.message}`, output);
      }
    } finally {
      await tidy();
    }
  }
  return { transform, appliesGround: options.appliesGround ?? used.some((key) => GROUND_KEYS.includes(key)) };
}
