import { InputError, type Warning } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { rounded } from '../../core/units.ts';
import { checkMemory } from './memory.ts';
import { divide, hasTerminals, lengthOf, modelBox, type Segment, type WireModel } from './model.ts';

/** In wavelengths. Wider meshes leak, and a little over a fifth is let pass as a fifth. */
const COARSEST = 0.21;
/** In wavelengths. NEC's three-term current cannot follow a longer segment, and is singular at one half. */
const LONGEST_SEGMENT = 0.3;
/** In wavelengths. Under this the terms of NEC's current cannot be told apart. */
const SHORTEST_SEGMENT = 1e-3;
/** No vehicle is longer; a model that is has been drawn in another unit. */
const LONGEST_VEHICLE_M = 60;
/** A car at 12 GHz. A grid of its body would have filled the memory long before. */
const MOST_WAVELENGTHS = 200;

export interface Prepared {
  readonly model: WireModel;
  readonly warnings: readonly Warning[];
}

const pointKey = (point: Vector3): string => point.map((part) => Math.round(part * 1e5 + 0.137)).join();
const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

const extentOf = (box: readonly number[]): number => Math.max(box[1] - box[0], box[3] - box[2], box[5] - box[4]);

function checkExtent(name: string, box: readonly number[]): void {
  const extent = extentOf(box);
  if (!(extent <= LONGEST_VEHICLE_M)) {
    throw new InputError(
      `${name} is ${rounded(extent)} m long: if it is drawn in another unit, such as mm, give that as its unit, or scale a deck with a GS card`,
    );
  }
}

/** Refuses wires that are too long or too thick for the frequency. */
function checkWavelength(model: WireModel, wavelengthM: number): void {
  const waves = extentOf(modelBox(model)) / wavelengthM;
  const thickest = model.segments.reduce((most, { radiusM }) => Math.max(most, radiusM), 0);
  const cause =
    waves > MOST_WAVELENGTHS
      ? `is ${rounded(waves, 3)} wavelengths long, and the limit is ${MOST_WAVELENGTHS}`
      : 2 * Math.PI * thickest > wavelengthM &&
        `has a wire of radius ${rounded(thickest, 3)} m, which is no thin wire: its circumference is over the limit of one wavelength, ${rounded(wavelengthM, 3)} m`;
  if (cause) throw new InputError(`${model.name} ${cause}. Check the frequency and the unit`);
}

/** Leaves out the few wires that reach the road, as those of tyres do: a tyre insulates, and no wire can end on a real ground. */
function clearOfGround(model: WireModel, warnings: Warning[]): Segment[] {
  const touches = ({ from, to, radiusM }: Segment): boolean => Math.min(from[2], to[2]) < radiusM;
  const touching = model.segments.filter(touches);
  if (touching.length === 0) return [...model.segments];
  const lowest = modelBox(model)[4];
  const sunk = touching.some(({ from, to, radiusM }) => Math.min(from[2], to[2]) < -3 * radiusM);
  if (sunk || touching.length > 0.1 * model.segments.length || touching.some(hasTerminals)) {
    throw new InputError(
      `${model.name} ${sunk ? `reaches ${rounded(-lowest, 3)} m below` : 'lies on'} the ground. A model has its wheels at z = 0 and its body clear above that, whatever the height of the wheels in the range: raise it with an offset or a GM card`,
    );
  }
  warnings.push({
    code: 'wires-on-ground',
    message: `${model.name}: ${touching.length} segments touch the ground and are left out, as tyres insulate`,
  });
  return model.segments.filter((segment) => !touches(segment));
}

/** A wire drawn twice makes the matrix singular, and one of no length has no direction. */
function distinct(name: string, segments: readonly Segment[], warnings: Warning[]): Segment[] {
  const kept = new Map<string, Segment>();
  for (const segment of segments) {
    const ends = [pointKey(segment.from), pointKey(segment.to)].sort();
    const earlier = kept.get(String(ends));
    if (hasTerminals(segment) && (ends[0] === ends[1] || (earlier && hasTerminals(earlier)))) {
      throw new InputError(
        `${name}: the fed or loaded segment at [${segment.from.map((part) => rounded(part))}] has no length, or lies on another`,
      );
    }
    if (ends[0] !== ends[1] && (!earlier || hasTerminals(segment))) kept.set(String(ends), segment);
  }
  if (kept.size === 0) throw new InputError(`${name} has no wire of any length`);
  if (kept.size < segments.length) {
    warnings.push({
      code: 'duplicate-wires',
      message: `${name}: ${segments.length - kept.size} segments have no length or repeat another, and are left out`,
    });
  }
  return [...kept.values()];
}

/** The usual length of wire from one junction to the next, however many segments that takes; 0 if it is no grid. */
function meshSize(segments: readonly Segment[]): number {
  const meeting = new Map<string, Segment[]>();
  for (const segment of segments) {
    for (const key of [segment.from, segment.to].map(pointKey)) {
      if (!meeting.get(key)?.push(segment)) meeting.set(key, [segment]);
    }
  }
  const runs: number[] = [];
  for (const [junction, wires] of meeting) {
    for (let segment of wires.length > 2 ? wires : []) {
      let [at, length] = [junction, 0];
      for (;;) {
        length += lengthOf(segment);
        at = pointKey(pointKey(segment.from) === at ? segment.to : segment.from);
        const next = meeting.get(at) ?? [];
        if (next.length > 2) runs.push(length);
        if (next.length !== 2) break;
        segment = next[0] === segment ? next[1] : next[0];
      }
    }
  }
  return median(runs) ?? 0;
}

function meshWarnings(name: string, segments: readonly Segment[], wavelengthM: number): Warning[] {
  const lengths = segments.map(lengthOf).sort((a, b) => a - b);
  const size = (lengthM: number): string => `${rounded(lengthM, 3)} m, or λ/${rounded(wavelengthM / lengthM, 2)}`;
  const coarsest = Math.max(meshSize(segments), lengths[Math.floor(0.75 * lengths.length)]);
  const stubby = segments.filter((segment) => lengthOf(segment) < 2 * segment.radiusM).length;
  const doubts: [boolean, string, string][] = [
    [
      coarsest > COARSEST * wavelengthM,
      'mesh-too-coarse',
      `its mesh is ${size(coarsest)}, and too coarse: a wire grid can be trusted up to λ/5`,
    ],
    [
      lengths[0] < SHORTEST_SEGMENT * wavelengthM,
      'segments-too-short',
      `its shortest segment is ${size(lengths[0])}: NEC's form of the current loses its precision under λ/1000`,
    ],
    [
      stubby > 0,
      'wires-too-thick',
      `${stubby} segments are shorter than their diameter, and the solver takes wires to be thin`,
    ],
  ];
  return doubts.filter(([holds]) => holds).map(([, code, doubt]) => ({ code, message: `${name}: ${doubt}` }));
}

/** The model as it can be solved, with the doubts about it. Refuses one that is misplaced or too large. */
export function prepareModel(model: WireModel, wavelengthM: number): Prepared {
  const { name } = model;
  const warnings = [...(model.warnings ?? [])];
  checkExtent(name, modelBox(model));
  checkWavelength(model, wavelengthM);
  checkMemory(name, model.segments.length);
  const segments = distinct(name, clearOfGround(model, warnings), warnings);
  warnings.push(...meshWarnings(name, segments, wavelengthM));
  const pieces = segments.map((segment) => {
    const length = lengthOf(segment) / wavelengthM;
    // An odd number keeps terminals at the centre.
    return length > LONGEST_SEGMENT ? Math.ceil(length / COARSEST) | Number(hasTerminals(segment)) : 1;
  });
  checkMemory(
    name,
    pieces.reduce((sum, count) => sum + count),
  );
  return { model: { ...model, segments: segments.flatMap((segment, i) => divide(segment, pieces[i])) }, warnings };
}
