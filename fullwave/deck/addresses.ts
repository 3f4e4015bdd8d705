import { InputError } from '../../core/errors.ts';
import { lengthOf } from '../wires/model.ts';
import type { Card, Doubt } from './cards.ts';
import type { TaggedSegment } from './geometry.ts';

/** Finds segments as control cards name them: by a tag, and a number or a percentage among that tag's segments. */
export class Addresses {
  readonly #lengths: readonly number[];
  /** Where the segments of each tag stand in the list. Tag 0 stands for all of them. */
  readonly #byTag = new Map<number, number[]>();
  /** How far along its wire each segment of a tag ends. */
  readonly #ends = new Map<number, number[]>();
  readonly #doubt: Doubt;

  constructor(segments: readonly TaggedSegment[], doubt: Doubt) {
    this.#lengths = segments.map(lengthOf);
    this.#doubt = doubt;
    for (const [i, segment] of segments.entries()) {
      for (const tag of new Set([0, segment.tag])) {
        if (!this.#byTag.get(tag)?.push(i)) this.#byTag.set(tag, [i]);
      }
    }
  }

  tagged(tag: number): readonly number[] {
    const indices = this.#byTag.get(tag);
    if (!indices) throw new InputError(`no wire has the tag ${tag}`);
    return indices;
  }

  /** The number, from 1, that a card's field stands for. */
  numberIn(card: Card, tag: number, field: number): number {
    const given = card.fields[field];
    if (!card.percentages.includes(field)) return given;
    if (tag === 0 || given < 0 || given > 100)
      throw new InputError(`${given}% is no place on a wire: it takes a tag, and 0 to 100%`);
    const ends = this.#ends.get(tag) ?? [];
    if (ends.length === 0) for (const i of this.tagged(tag)) ends.push((ends.at(-1) ?? 0) + this.#lengths[i]);
    this.#ends.set(tag, ends);
    const [place, slack] = [given / 100, 1e-9].map((share) => share * ends[ends.length - 1]);
    const number = 1 + ends.findIndex((end) => !(end < place - slack));
    if (number < ends.length && ends[number - 1] < place + slack)
      this.#doubt(
        card,
        'deck-dialect',
        `${given}% lies between two segments, and the first, number ${number}, is taken`,
      );
    return number;
  }

  /** Where the segment in a card's `field` stands in the list. */
  locate(card: Card, tag: number, field: number): number {
    const number = this.numberIn(card, tag, field);
    const index = this.tagged(tag)[number - 1];
    if (index === undefined) throw new InputError(`there is no segment ${number}${tag ? ` with the tag ${tag}` : ''}`);
    return index;
  }
}
