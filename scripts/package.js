import { execSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';

/** All that `npm ci && npm run build` needs. */
const SOURCE = [
  ...['.npmrc', 'LICENSE', 'README.md', 'manifest.json', 'package.json', 'package-lock.json'],
  ...['tsconfig.json', 'vite.config.ts', 'public', 'scripts/build.js', 'src'],
];
// A fixed date makes the same files give the same zip.
const mtime = new Date(2020, 0, 1);

const filesIn = (root, path) =>
  statSync(join(root, path)).isFile()
    ? [path]
    : readdirSync(join(root, path))
        .sort()
        .flatMap((name) => filesIn(root, `${path}/${name}`));

function zip(name, root, paths = readdirSync(root).sort()) {
  const files = paths.flatMap((path) => filesIn(root, path)).filter((path) => !path.endsWith('.test.js'));
  const bytes = zipSync(Object.fromEntries(files.map((path) => [path, readFileSync(join(root, path))])), {
    level: 9,
    mtime,
  });
  writeFileSync(`dist/sidenote-${name}.zip`, bytes);
  console.log(`dist/sidenote-${name}.zip: ${files.length} files, ${Math.round(bytes.length / 1000)} KB`);
}

execSync('npx --no web-ext -- lint --source-dir dist/firefox', {
  stdio: 'inherit',
  env: { ...process.env, NO_UPDATE_NOTIFIER: '1' },
});
zip('chrome', 'dist/chrome');
zip('firefox', 'dist/firefox');
zip('source', '.', SOURCE);
