// Other programs' formats are in volts, and have no word for levels that are not. So ours stands in their free text.
import type { Field } from '../core/fields/field.ts';

const MARK = 'levels not calibrated';

/** What follows a title of free text in a file of these fields. */
export function levelRemark(fields: readonly Pick<Field, 'metadata'>[]): string {
  return fields.some(({ metadata }) => metadata?.level) ? `, ${MARK}` : '';
}

/** The blocks of a file, marked as relative if its first lines have that remark. */
export function withLevelRemark<Block extends Pick<Field, 'metadata'>>(blocks: Block[], head: string): Block[] {
  if (!head.includes(`, ${MARK}`)) return blocks;
  return blocks.map((block) => ({ ...block, metadata: { level: 'not calibrated', ...block.metadata } }));
}
