import { DEG } from '../../core/constants.ts';
import { InputError, within } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { between, plus, times } from '../../core/fields/vectors.ts';
import { checkMemory } from '../wires/memory.ts';
import { mapEnds, type Segment } from '../wires/model.ts';
import { type Card, type Doubt, placeOf } from './cards.ts';

export interface TaggedSegment extends Segment {
  readonly tag: number;
}

/** Counting stops before the list itself fills the memory. */
const checkCount = (count: number): void => checkMemory('the structure', count);

/** How often a deck may move or scale a segment, over all its cards. */
const MOST_MOVES = 2e6;

/** A wire through the points at 0, 1, … `count`. */
function wire(
  [tag, count]: readonly number[],
  point: (i: number) => Vector3,
  radius: (i: number) => number,
): TaggedSegment[] {
  if (count < 1) throw new InputError(`a wire needs at least one segment, not ${count}`);
  checkCount(count);
  if (!(radius(0) > 0 && radius(count - 1) > 0)) throw new InputError("the wire's radius must be more than 0");
  return Array.from({ length: count }, (_, i) => ({ tag, from: point(i), to: point(i + 1), radiusM: radius(i) }));
}

/** GW, and with radius 0 the GC card after it, by which lengths and radii change in geometric steps. */
function straight(fields: readonly number[], next: Card | undefined): TaggedSegment[] {
  const [, count, x1, y1, z1, x2, y2, z2, radius] = fields;
  if (radius === 0 && next?.name !== 'GC') throw new InputError('the wire has no radius, and no GC card follows');
  const [, , ratio, first, last] = radius === 0 && next ? next.fields : [0, 0, 1, radius, radius];
  if (radius === 0 && next?.fields[0]) throw new InputError("NEC-4's kinds of taper are not read: start GC with 0 0");
  if (!(ratio > 0)) throw new InputError("the GC card's ratio of lengths must be more than 0");
  const share = (i: number): number => (ratio === 1 ? i / count : (1 - ratio ** i) / (1 - ratio ** count));
  return wire(
    fields,
    (i) => between([x1, y1, z1], [x2, y2, z2], share(i)),
    (i) => first * (last / first) ** (i / Math.max(1, count - 1)),
  );
}

/** GA: an arc about the y axis, with its angles from +x towards +z. */
function arc(fields: readonly number[]): TaggedSegment[] {
  const [, count, arcRadius, fromDeg, toDeg, radius] = fields;
  const point = (i: number): Vector3 => {
    const angle = (fromDeg + ((toDeg - fromDeg) * i) / count) * DEG;
    return [arcRadius * Math.cos(angle), 0, arcRadius * Math.sin(angle)];
  };
  return wire(fields, point, () => radius);
}

/** GH: a helix up the z axis, left-handed if its length is negative. */
function helix(fields: readonly number[]): TaggedSegment[] {
  const [, count, pitch, length, a1, b1, a2, b2, radius] = fields;
  if (pitch === 0 || length === 0) throw new InputError('a helix needs a spacing of turns and a length');
  if (radius === 0 || radius >= Math.max(...[a1, b1, a2, b2].map(Math.abs)))
    throw new InputError("its last field is not a wire's radius: give the helix as NEC-2 does, not as NEC-4");
  const [bottom, top] = a1 === a2 ? [b1 || a1, b1 || a1] : [b1, b2 || a2];
  const point = (i: number): Vector3 => {
    const share = i / count;
    const z = share * Math.abs(length);
    const x = (a1 + share * (a2 - a1)) * Math.cos((2 * Math.PI * z) / pitch);
    const y = (bottom + share * (top - bottom)) * Math.sin((2 * Math.PI * z) / pitch);
    return length > 0 ? [x, y, z] : [y, x, z];
  };
  return wire(fields, point, () => radius);
}

/** About x, then y, then z. */
function rotate(point: Vector3, anglesDeg: Vector3): Vector3 {
  const turned: [number, number, number] = [...point];
  for (const [axis, angle] of anglesDeg.entries()) {
    const [i, j, c, s] = [(axis + 1) % 3, (axis + 2) % 3, Math.cos(angle * DEG), Math.sin(angle * DEG)];
    [turned[i], turned[j]] = [c * turned[i] - s * turned[j], s * turned[i] + c * turned[j]];
  }
  return turned;
}

function mapped(
  segments: readonly TaggedSegment[],
  tagStep: number,
  map: (point: Vector3) => Vector3,
): TaggedSegment[] {
  return segments.map((segment) => ({ ...mapEnds(segment, map), tag: segment.tag && segment.tag + tagStep }));
}

/**
 * GM: moves everything from the first segment of a tag onwards, or adds copies of it, each moved from the last. In
 * 4nec2 a tag such as 2.005 means up to the last segment of tag 5.
 */
function move(segments: TaggedSegment[], fields: readonly number[]): TaggedSegment[] {
  const [tagStep, copies, rx, ry, rz, dx, dy, dz, tags] = fields;
  const [firstTag, lastTag] = [Math.trunc(tags), Math.round(1000 * (tags % 1))];
  const first = firstTag === 0 ? 0 : segments.findIndex(({ tag }) => tag === firstTag);
  if (first < 0) throw new InputError(`no wire before it has the tag ${firstTag}`);
  const end = tags === firstTag ? segments.length : segments.findLastIndex(({ tag }) => tag === lastTag) + 1;
  if (tags !== firstTag && (end <= first || firstTag === 0))
    throw new InputError(`its last field, ${tags}, is neither a tag nor a range of tags such as 2.005`);
  if (copies < 0) throw new InputError(`it cannot make ${copies} copies`);
  checkCount(segments.length + copies * Math.max(1, end - first));
  const parts = [copies === 0 ? segments.slice(0, first) : segments];
  let part = segments.slice(first, end);
  for (let copy = 0; copy < Math.max(1, copies); copy++) {
    part = mapped(part, tagStep, (point) => plus(rotate(point, [rx, ry, rz]), [dx, dy, dz]));
    parts.push(part);
  }
  return [...parts.flat(), ...(copies === 0 ? segments.slice(end) : [])];
}

/** GS. In xnec2c its first two fields may be a range of tags. */
function rescale(segments: TaggedSegment[], [first, last, factor]: readonly number[]): TaggedSegment[] {
  if (!(factor > 0)) throw new InputError('the scale, its third field, must be more than 0');
  return segments.map((segment) =>
    isTagRange(first, last) && (segment.tag < first || segment.tag > last)
      ? segment
      : mapEnds(segment, (point) => times(point, factor), factor),
  );
}

const isTagRange = (first: number, last: number): boolean => first > 0 && last >= first;

/** GX: its three digits ask for mirror images along x, y and z. NEC makes z first, and doubles the tag step each time. */
function mirror(segments: TaggedSegment[], [tagStep, digits]: readonly number[]): TaggedSegment[] {
  const flags = String(digits).padStart(3, '0');
  if (!/^[01]{3}$/.test(flags)) throw new InputError(`its second field must be three digits 0 or 1, not ${digits}`);
  const axes = [2, 1, 0].filter((axis) => flags[axis] === '1');
  checkCount(segments.length * 2 ** axes.length);
  return axes.reduce((all, axis, i) => {
    const image = ([x, y, z]: Vector3): Vector3 => [axis === 0 ? -x : x, axis === 1 ? -y : y, axis === 2 ? -z : z];
    return all.concat(mapped(all, tagStep * 2 ** i, image));
  }, segments);
}

function apply(segments: TaggedSegment[], { name, fields }: Card, next: Card | undefined): TaggedSegment[] {
  if (name === 'GM') return move(segments, fields);
  if (name === 'GX') return mirror(segments, fields);
  if (name === 'GR') {
    const [tagStep, count] = fields;
    if (count < 1) throw new InputError('the structure must occur at least once');
    return count === 1 ? segments : move(segments, [tagStep, count - 1, 0, 0, 360 / count, 0, 0, 0, 0]);
  }
  if (name === 'GS') return rescale(segments, fields);
  const added =
    name === 'GW' ? straight(fields, next) : name === 'GA' ? arc(fields) : name === 'GH' ? helix(fields) : [];
  checkCount(segments.length + added.length);
  for (const segment of added) segments.push(segment);
  return segments;
}

/** What NEC takes a structure's symmetry to be. */
interface Symmetry {
  /** The count of segments that GX or GR has copied. */
  readonly cell: number;
  /** The same over a ground, which spoils a symmetry that is not about the vertical. */
  readonly overGround?: number;
}

function symmetryAfter({ name, fields }: Card, before: number, tagAt0: number, last?: Symmetry): Symmetry | undefined {
  if (name === 'GX' || name === 'GR')
    return { cell: before, overGround: before * (name === 'GX' && fields[1] % 2 ? 2 : 1) };
  if (name === 'GS') return isTagRange(fields[0], fields[1]) ? undefined : last;
  if (name === 'GM') {
    const movesAll = fields[1] === 0 && (fields[8] === 0 || fields[8] === tagAt0);
    return movesAll && last ? { ...last, overGround: fields[2] || fields[3] ? undefined : last.overGround } : undefined;
  }
  if (name === 'GE' && fields[0]) return last?.overGround ? { ...last, cell: last.overGround } : undefined;
  return ['GW', 'GA', 'GH'].includes(name) ? undefined : last;
}

/** The segments that the geometry cards make, in NEC's order. NEC takes them for copies of the first `cell`. */
export function buildGeometry(cards: readonly Card[], doubt: Doubt): { segments: TaggedSegment[]; cell: number } {
  let [segments, moves]: [TaggedSegment[], number] = [[], 0];
  let symmetry: Symmetry | undefined;
  for (const [i, card] of cards.entries()) {
    const { name, fields } = card;
    symmetry = symmetryAfter(card, segments.length, segments[0]?.tag, symmetry);
    if ((name === 'GS' && isTagRange(fields[0], fields[1])) || (name === 'GM' && fields[8] % 1))
      doubt(
        card,
        'deck-dialect',
        'it acts on a range of tags, as in xnec2c or 4nec2; nec2c knows none, and would differ',
      );
    if (name === 'GM' || name === 'GS') moves += segments.length;
    within(placeOf(card), () => {
      if (moves > MOST_MOVES) throw new InputError('the deck moves and scales its wires too often to be a vehicle');
      if (name === 'GC' && (cards[i - 1]?.name !== 'GW' || cards[i - 1].fields[8] !== 0))
        throw new InputError('it must follow a GW card whose radius is 0');
      segments = apply(segments, card, cards[i + 1]);
    });
  }
  return { segments, cell: symmetry?.cell || segments.length };
}
