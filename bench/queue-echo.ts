// A worker for queue.ts whose cases take no time: it answers each with the outcome that it was given.
import { serve } from '../campaigns/queue/worker.ts';

const [redis, threads, json] = process.argv.slice(2);
const caseThread = { run: async () => JSON.parse(json), close: async () => {} };
await serve(Array(Number(threads)).fill(caseThread), { redis });
process.on('message', () => process.send?.(process.cpuUsage())).on('disconnect', () => process.exit());
process.send?.(process.cpuUsage());
