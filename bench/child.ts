// Runs one benchmark for main.ts, and sends it the measurements.
import type { Measurement } from './measurement.ts';

const benchmark: { measure(): Measurement[] | Promise<Measurement[]> } = await import(`./${process.argv[2]}.ts`);
process.send?.({ measurements: await benchmark.measure() }, () => process.exit(0));
