import { LIGHT_SPEED } from '../../core/constants.ts';
import { InputError } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { readText } from '../../formats/text.ts';
import { placeModel, scaleModel } from '../wires/model.ts';
import { type Prepared, prepareModel } from '../wires/prepare.ts';
import { parseDeck } from './read.ts';

/** Eight times what the most segments that can be solved take, at one card each. */
const LARGEST_DECK_BYTES = 2 ** 24;

export interface DeckOptions {
  readonly frequencyHz: number;
  /** N for a 1:N model: the deck's lengths are divided by it. Default 1. */
  readonly scale?: number;
  /** The length of the deck's unit. Default 1 m. */
  readonly unit?: number;
  /** Moves the wires, in metres at full scale. */
  readonly offset?: Vector3;
}

/** A deck's wires, ready to be solved, with the doubts about them. A body's sources are `shorted`. */
export function loadDeck(path: string, sources: 'fed' | 'shorted', options: DeckOptions): Prepared {
  const { frequencyHz, scale = 1, unit = 1, offset } = options;
  if (!(frequencyHz > 0 && scale > 0 && unit > 0))
    throw new InputError("the frequency, the scale and a deck's unit must be more than 0");
  const drawn = placeModel(parseDeck(readText(path, LARGEST_DECK_BYTES), path, sources), unit, offset);
  const { model, warnings } = prepareModel(drawn, (scale * LIGHT_SPEED) / frequencyHz);
  return { model: scaleModel(model, scale), warnings };
}
