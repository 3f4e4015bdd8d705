// What a thread of the surface solver runs.
import { workerData } from 'node:worker_threads';
import { work } from './tiles.ts';

work(workerData);
