// Runs before any dependency exists, so it uses none.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const isMissing = (name) => !existsSync(`node_modules/${name}/package.json`);

if (Object.keys({ ...dependencies, ...devDependencies }).some(isMissing)) {
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error', { stdio: 'inherit' });
}
