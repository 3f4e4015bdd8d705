import fc from 'fast-check';

// Every property runs from one seed. A failure prints its seed and path; ROADFIELD_SEED tries another.
fc.configureGlobal({ seed: Number(process.env.ROADFIELD_SEED ?? 20_180_600), numRuns: 25 });
