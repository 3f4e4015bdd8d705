import { isDeepStrictEqual } from 'node:util';
import { InputError, within } from '../../core/errors.ts';
import type { Load } from '../wires/model.ts';
import type { Addresses } from './addresses.ts';
import { type Card, type Doubt, placeOf } from './cards.ts';

/** On one segment. */
const MOST_LOADS = 50;

const OTHER_TYPES = new Map([
  [6, "4nec2's LC trap (LD 6) is not read: give it as LD 1, with the resistance Q·ωL beside L and C"],
  [7, "4nec2's insulated wire (LD 7) is not read: give the coat as an inductance per metre, with LD 2"],
]);

function loadOf(card: Card, doubt: Doubt): Load {
  const [type, values] = [card.fields[0], card.fields.slice(4, 7)];
  if (type < 0 || type > 5) throw new InputError(OTHER_TYPES.get(type) ?? `NEC-2 has no load of type ${type}`);
  if (type === 5 && !(values[0] > 0)) throw new InputError("a wire's conductivity must be more than 0");
  if ((type === 1 || type === 3) && !values.some(Boolean))
    throw new InputError('a parallel load needs an R, an L or a C');
  if (type === 5 && values[1] > 1)
    doubt(card, 'deck-field-unused', `NEC-2 has no magnetic wire, so the permeability of ${values[1]} is left out`);
  if (type === 4 && values[2]) doubt(card, 'deck-field-unused', `field 7 is ${values[2]}, and has no meaning in NEC-2`);
  return { type, values };
}

function loadedBy(card: Card, addresses: Addresses): readonly number[] {
  const tag = card.fields[1];
  const [first, last] = [2, 3].map((field) => addresses.numberIn(card, tag, field));
  if (first === 0 && last === 0) return addresses.tagged(tag);
  if (last !== 0 && last < first) throw new InputError(`its segments run backwards, from ${first} to ${last}`);
  // NEC takes a first segment of 0 for the whole of a tag, whatever the last.
  if (first === 0 && tag !== 0) return addresses.tagged(tag);
  addresses.locate(card, tag, 2);
  return addresses.tagged(tag).slice(first - 1, last || first);
}

/** The loads on each segment. Those of the first `cell` segments, which GX or GR has copied, stand on every copy. */
export function placeLoads(cards: readonly Card[], addresses: Addresses, cell: number, doubt: Doubt): Load[][] {
  const loads = addresses.tagged(0).map((): Load[] => []);
  for (const card of cards) {
    within(placeOf(card), () => {
      const load = loadOf(card, doubt);
      for (const i of loadedBy(card, addresses)) {
        if (loads[i].push(load) > MOST_LOADS) throw new InputError(`a segment may have ${MOST_LOADS} loads`);
      }
    });
  }
  const copied = loads.map((_, i) => loads[i % cell]);
  if (!isDeepStrictEqual(copied, loads)) {
    const message = `as in NEC, every copy that GX or GR has made takes the loads of the first ${cell} segments, and no others. To load them apart, make the copies with GM or GW`;
    doubt(cards[0], 'deck-symmetry', message);
  }
  return copied;
}
