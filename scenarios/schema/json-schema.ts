import { z } from 'zod';
import { scenarioSchema } from './scenario.ts';

/** The scenario file as JSON Schema, for editors. It checks keys and kinds; units and geometry are checked on loading. */
export function scenarioJsonSchema(): Record<string, unknown> {
  const { $schema, ...schema } = z.toJSONSchema(scenarioSchema, { io: 'input', target: 'draft-7', reused: 'ref' });
  return {
    $schema,
    title: 'roadfield scenario',
    ...schema,
    oneOf: ['sources', 'nearField', 'fullWave'].map((key) => ({ required: [key] })),
  };
}
