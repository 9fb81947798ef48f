import fc from 'fast-check';

// Seeded, so that a run is repeatable. PROPERTY_SEED and PROPERTY_RUNS explore further.
fc.configureGlobal({
  seed: Number(process.env.PROPERTY_SEED ?? 2011),
  numRuns: Number(process.env.PROPERTY_RUNS ?? 100),
});
