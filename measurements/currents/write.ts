import { basename } from 'node:path';
import type { Warning } from '../../core/errors.ts';
import type { Box } from '../../core/fields/box.ts';
import { hullCells, levelsFromPeak } from '../../core/radiation/hull-cells.ts';
import { MOST_PICTURED_WAVELENGTHS, radiationPicture } from '../../core/radiation/picture.ts';
import { frequencyOf } from '../../core/radiation/plane-waves.ts';
import { formatFrequency } from '../../core/units.ts';
import type { SphericalWaves } from '../../core/waves/expansion.ts';
import { andText, nfdText } from '../../formats/currents/ansys-nfd.ts';
import { vtpText } from '../../formats/currents/vtk.ts';
import { writeAtomically } from '../../formats/output.ts';
import { mapVertices } from '../../fullwave/bodies/mesh.ts';
import { type BodyCurrents, densityOn } from '../../results/radiation.ts';
import { checkBoxSize, huygensBox, MOST_BOXED_WAVELENGTHS } from './huygens-box.ts';
import type { CurrentsOptions } from './options.ts';

/** A box that radiates the pattern worse than this gets a warning. */
const POOR_BOX_DB = -45;

/** What the currents are taken from: one frequency and port of a measurement. */
export interface Radiating {
  readonly waves: SphericalWaves;
  readonly vehicleBox: Box;
  readonly port?: string;
  readonly body?: BodyCurrents;
  readonly wheelsZ?: number;
}

/** Refuses a frequency at which the vehicle is too many wavelengths across. */
export function checkCurrentsSize({ currents, huygens }: CurrentsOptions, vehicleBox: Box, frequencyHz: number): void {
  if (huygens !== undefined) checkBoxSize(vehicleBox, frequencyHz, MOST_BOXED_WAVELENGTHS, '--huygens');
  if (currents !== undefined) checkBoxSize(vehicleBox, frequencyHz, MOST_PICTURED_WAVELENGTHS, '--currents');
}

function phasors(name: string, parts: Float64Array): Record<string, Float64Array> {
  return {
    [`${name}_re`]: parts.filter((_, at) => at % 2 === 0),
    [`${name}_im`]: parts.filter((_, at) => at % 2 === 1),
  };
}

async function writeVtp(stem: string, { waves, vehicleBox, body, wheelsZ = 0 }: Radiating): Promise<string[]> {
  const picture = radiationPicture(waves, vehicleBox);
  const { points, cells, electric, magnetic, density } = hullCells(picture);
  const values = { level_db: levelsFromPeak(density), ...phasors('J', electric), ...phasors('M', magnetic) };
  await writeAtomically(`${stem}.vtp`, vtpText({ points, cells, corners: 4, values }, picture.frequencyHz));
  if (!body?.surfaceCurrents) return [`${stem}.vtp`];
  const { vertices, triangles } = mapVertices(body.mesh, ([x, y, z]) => [x, y, z + wheelsZ]);
  const onBody = { level_db: levelsFromPeak(densityOn(body.surfaceCurrents)), ...phasors('J', body.surfaceCurrents) };
  const text = vtpText({ points: vertices, cells: triangles, corners: 3, values: onBody }, picture.frequencyHz);
  await writeAtomically(`${stem}-body.vtp`, text);
  return [`${stem}.vtp`, `${stem}-body.vtp`];
}

async function writeAnd(stem: string, { waves, vehicleBox }: Radiating, warnings: Warning[]): Promise<string[]> {
  const box = huygensBox(waves, vehicleBox);
  await writeAtomically(`${stem}.nfd`, nfdText(box));
  await writeAtomically(`${stem}.and`, andText(box, `${basename(stem)}.nfd`));
  if (box.errorDb > POOR_BOX_DB) {
    warnings.push({
      code: 'huygens-box-inexact',
      message: `${stem}.and gives the pattern only to ${box.errorDb.toFixed(1)} dB, as part of it does not come from the vehicle box: use --method eqc, and a box that holds every radiating part`,
    });
  }
  return [`${stem}.and`, `${stem}.nfd`];
}

/** Writes the currents and the Huygens box of each, as far as they are asked for. */
export async function writeCurrents(
  all: readonly Radiating[],
  options: CurrentsOptions & { readonly onProgress?: (message: string) => void },
): Promise<{ files: string[]; warnings: Warning[] }> {
  const { currents, huygens, onProgress } = options;
  for (const { waves, vehicleBox } of all) checkCurrentsSize(options, vehicleBox, frequencyOf(waves));
  const ports = [...new Set(all.map(({ port }) => port))];
  const isBand = new Set(all.map(({ waves }) => waves.frequencyHz)).size > 1;
  const [files, warnings, taken]: [string[], Warning[], Set<string>] = [[], [], new Set()];
  for (const each of all) {
    const frequencyHz = frequencyOf(each.waves);
    let ending = `${ports.length > 1 ? `-${(each.port ?? '').replace(/[^\p{L}\p{N}_]+/gu, '_').slice(0, 60)}` : ''}${isBand ? `-${Number((frequencyHz / 1e6).toPrecision(12))}MHz` : ''}`;
    while (taken.has(ending.toLowerCase())) ending += '_';
    taken.add(ending.toLowerCase());
    if (currents !== undefined) files.push(...(await writeVtp(currents.slice(0, -4) + ending, each)));
    if (huygens === undefined) continue;
    onProgress?.(`sampling the Huygens box at ${formatFrequency(frequencyHz)}`);
    files.push(...(await writeAnd(huygens.slice(0, -4) + ending, each, warnings)));
  }
  return { files, warnings };
}
