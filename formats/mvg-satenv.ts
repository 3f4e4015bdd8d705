import { isSampled } from './canonical/samples.ts';
import type { Format } from './format.ts';
import { readTable } from './table/read.ts';

/** The text export of MVG's SatEnv: a table in radians, with the conventions of a far field in a .trx file. */
export const format: Format = {
  name: 'mvg-satenv',
  recognises(head) {
    const text = head.normalize('NFKC');
    const hasNames = [/E\(Phi\) ?\. ?Real part/i, /E\(Theta\) ?\. ?Real part/i].every((name) => name.test(text));
    return hasNames && !/^[#" ]{0,9}kind\b/im.test(text);
  },
  async read(lines, warn) {
    const blocks = await readTable(lines, warn, { rule: 'folded', radians: true });
    return blocks.map((block) => {
      for (const { numbers, at } of isSampled(block.content) ? block.content.rows() : []) {
        for (const part of [at + 2, at + 3]) numbers[part] = 0 - numbers[part];
      }
      const level = 'as the MVG export has it; gain needs a reference antenna';
      return { ...block, kind: block.kind ?? 'far-field', metadata: { ...block.metadata, level } };
    });
  },
};
