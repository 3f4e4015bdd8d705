import { DEG } from '../../core/constants.ts';
import { InputError, within } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { between, plus, times } from '../../core/fields/vectors.ts';
import { mapEnds, type Segment } from '../wires/model.ts';
import type { Card } from './cards.ts';

export interface TaggedSegment extends Segment {
  readonly tag: number;
}

/** Its matrix would take 4 TB. Counting stops here, before the list itself fills the memory. */
const MOST_SEGMENTS = 500_000;

function checkCount(count: number): void {
  if (count > MOST_SEGMENTS) throw new InputError(`it makes ${count} segments, whose matrix would fit in no memory`);
}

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

/** GM: moves everything from the first segment of a tag onwards, or adds copies of it, each moved from the last. */
function move(segments: TaggedSegment[], fields: readonly number[]): TaggedSegment[] {
  const [tagStep, copies, rx, ry, rz, dx, dy, dz, firstTag] = fields;
  const first = firstTag === 0 ? 0 : segments.findIndex(({ tag }) => tag === firstTag);
  if (first < 0) throw new InputError(`no wire before it has the tag ${firstTag}`);
  if (copies < 0) throw new InputError(`it cannot make ${copies} copies`);
  checkCount(segments.length + copies * Math.max(1, segments.length - first));
  const parts = [copies === 0 ? segments.slice(0, first) : segments];
  let part = segments.slice(first);
  for (let copy = 0; copy < Math.max(1, copies); copy++) {
    part = mapped(part, tagStep, (point) => plus(rotate(point, [rx, ry, rz]), [dx, dy, dz]));
    parts.push(part);
  }
  return parts.flat();
}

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
  if (name === 'GS') {
    const factor = fields[2];
    if (!(factor > 0)) throw new InputError('the scale, its third field, must be more than 0');
    return segments.map((segment) => mapEnds(segment, (point) => times(point, factor), factor));
  }
  const added =
    name === 'GW' ? straight(fields, next) : name === 'GA' ? arc(fields) : name === 'GH' ? helix(fields) : [];
  checkCount(segments.length + added.length);
  for (const segment of added) segments.push(segment);
  return segments;
}

/** The segments that the geometry cards make, in NEC's order. */
export function buildGeometry(cards: readonly Card[]): TaggedSegment[] {
  return cards.reduce<TaggedSegment[]>(
    (segments, card, i) => within(`line ${card.line}, ${card.name} card`, () => apply(segments, card, cards[i + 1])),
    [],
  );
}
