import { chromiumPath, firefoxPath } from './browsers/find.js';

// Installs them where it can, before any test's clock runs.
chromiumPath();
firefoxPath();

export default {
  testMatch: '*.spec.js',
  outputDir: '../test-results/e2e',
  reporter: 'list',
  forbidOnly: true,
  timeout: 180_000,
  expect: { timeout: 20_000 },
  use: { actionTimeout: 20_000 },
};
