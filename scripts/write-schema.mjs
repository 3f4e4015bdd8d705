// A step of the build: writes the scenario's JSON Schema, for editors, to the path given.
import { writeFileSync } from 'node:fs';
import { scenarioJsonSchema } from '../dist/scenarios/json-schema.js';

writeFileSync(process.argv[2], `${JSON.stringify(scenarioJsonSchema(), null, 2)}\n`);
