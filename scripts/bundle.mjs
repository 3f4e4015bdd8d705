// A step of the build: `bundle.mjs FROM TO` joins the compiler's modules into few files.
// Node spends about a millisecond on each module that it loads, and a transform needs more than a hundred.
import { isAbsolute, join } from 'node:path';
import { rollup } from 'rollup';

const [from, to] = process.argv.slice(2);

/** What is loaded by its path: by users and a campaign's threads, by the set-up, and by a benchmark. */
const ENTRIES = [
  ...['index', 'testing', 'cli/main', 'campaigns/threads/entry'],
  ...['cli/program', 'scenarios/schema/json-schema', 'reports/browser'],
  ...[
    'formats/bytes/rows-thread',
    'formats/read',
    'formats/write',
    'fullwave/surface/thread',
    'measurements/plans/thread',
    'measurements/stream/thread',
  ],
];

const bundle = await rollup({
  input: Object.fromEntries(ENTRIES.map((name) => [name, join(from, `${name}.js`)])),
  external: (id) => !id.startsWith('.') && !isAbsolute(id),
  // Rollup's tree shaking has dropped the arguments of a call that starts a `for` loop, which gave wrong numbers.
  treeshake: false,
  onwarn(warning) {
    throw new Error(warning.message);
  },
});
await bundle.write({
  dir: to,
  chunkFileNames: 'chunks/[name].js',
  // Nearly every job needs most of what a transform does, and none of that needs a package.
  manualChunks: { base: [join(from, 'measurements/transform-file.js')] },
  hoistTransitiveImports: false,
  minifyInternalExports: false,
});
