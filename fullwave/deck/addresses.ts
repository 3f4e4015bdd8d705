import { InputError } from '../../core/errors.ts';
import { lengthOf } from '../wires/model.ts';
import type { Card, Doubt } from './cards.ts';
import type { TaggedSegment } from './geometry.ts';

/** Finds segments as control cards name them: by a tag, and a number or a percentage among that tag's segments. */
export class Addresses {
  readonly #lengths: readonly number[];
  /** Where the segments of each tag stand in the list. Tag 0 stands for all of them. */
  readonly #byTag = new Map<number, number[]>();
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
    const lengths = this.tagged(tag).map((i) => this.#lengths[i]);
    let left = (given / 100) * lengths.reduce((sum, length) => sum + length);
    for (const [i, length] of lengths.slice(0, -1).entries()) {
      left -= length;
      if (left > 1e-6 * length) continue;
      if (left > -1e-6 * length)
        this.#doubt(
          card,
          'deck-dialect',
          `${given}% lies between two segments, and the first, number ${i + 1}, is taken`,
        );
      return i + 1;
    }
    return lengths.length;
  }

  /** Where the segment in a card's `field` stands in the list. */
  locate(card: Card, tag: number, field: number): number {
    const number = this.numberIn(card, tag, field);
    const index = this.tagged(tag)[number - 1];
    if (index === undefined) throw new InputError(`there is no segment ${number}${tag ? ` with the tag ${tag}` : ''}`);
    return index;
  }
}
