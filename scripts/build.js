import { execSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { build } from 'vite';

for (const mode of ['chrome', 'firefox']) await build({ mode, logLevel: 'warn' });
rmSync('dist/codec', { recursive: true, force: true });
execSync('npx --no tsc -- -p src/codec', { stdio: 'inherit' });
console.error('Built dist/chrome, dist/firefox and dist/codec.');
