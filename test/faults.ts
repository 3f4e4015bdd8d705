import { fileURLToPath } from 'node:url';

/** The path of one of the scans in test/data/scans, each of which stands for a kind of fault. */
export const faultScan = (name) =>
  fileURLToPath(new URL(`data/scans/${name.includes('.yaml') ? name : `${name}.csv.gz`}`, import.meta.url));

/** The vehicle and the road that those scans are of. */
export const ON_THE_ROAD = { vehicleBox: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.2], ground: 'asphalt', wheelsZ: -0.4 };
