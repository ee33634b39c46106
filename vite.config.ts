import { createHash } from 'node:crypto';
import { appendFileSync, copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { crx } from '@crxjs/vite-plugin';
import { defineConfig, type Plugin } from 'vite';
import base from './manifest.json' with { type: 'json' };
import project from './package.json' with { type: 'json' };

const { version } = project;

// The first versions with `light-dark()`, and in Firefox with the data collection declaration.
const OLDEST = { chrome: 123, firefox: 140 };

const manifests = {
  chrome: { ...base, version, minimum_chrome_version: String(OLDEST.chrome) },
  firefox: {
    ...base,
    version,
    background: { scripts: [base.background.service_worker], type: 'module' },
    browser_specific_settings: {
      // No device has been tried. This is the first version there with the data collection declaration.
      gecko_android: { strict_min_version: '142.0' },
      gecko: {
        id: '{8f6d2c0e-5b1a-4c57-9e43-51de07e5a9b2}',
        strict_min_version: `${OLDEST.firefox}.0`,
        // Mozilla counts whatever leaves the browser, even for Reddit itself. docs/privacy.md has the reasons.
        data_collection_permissions: { required: ['authenticationInfo', 'personalCommunications', 'websiteContent'] },
      },
    },
  },
};

const NOTICES = 'THIRD-PARTY-LICENSES.md';

/** Vite collects the libraries' licences. This adds ours, and says where their source is, as the MPL asks. */
const licences: Plugin = {
  name: 'licences',
  writeBundle({ dir }) {
    copyFileSync('LICENSE', `${dir}/LICENSE`);
    appendFileSync(
      `${dir}/${NOTICES}`,
      '\n# Source\n\nEach library is the unchanged npm package of that name and version.\n',
    );
  },
};

/** The same source gives the same hash, so that a store's reviewer can repeat the build. */
function sourceHash() {
  const hash = createHash('sha256');
  const paths = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter((path) => /\.tsx?$/.test(path));
  for (const path of paths.map((each) => each.replaceAll('\\', '/')).sort()) hash.update(readFileSync(`src/${path}`));
  return hash.digest('hex').slice(0, 8);
}

export default defineConfig(({ mode }) => {
  if (mode === 'test') return { test: { include: ['src/**/*.test.js', 'e2e/**/*.test.js'], testTimeout: 120_000 } };
  const browser = mode === 'firefox' ? 'firefox' : 'chrome';
  return {
    define: { SOURCE_HASH: JSON.stringify(sourceHash()) },
    plugins: [
      crx({
        manifest: manifests[browser],
        browser,
        contentScripts: { standaloneFiles: base.content_scripts.flatMap(({ js }) => js) },
      }),
      licences,
    ],
    build: {
      outDir: `dist/${browser}`,
      target: [`chrome${OLDEST.chrome}`, `firefox${OLDEST.firefox}`],
      modulePreload: false,
      license: { fileName: NOTICES },
    },
  };
});
