import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

const onPath = (...names) =>
  (process.env.PATH ?? '').split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
const firstFound = (...paths) => paths.find((path) => path && existsSync(path));

/** Google's own Chrome is left out: it no longer loads an extension from the command line. */
const findChromium = () =>
  firstFound(
    process.env.CHROMIUM_PATH,
    chromium.executablePath(),
    ...onPath('chromium', 'chromium-browser'),
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
  );

const findFirefox = () =>
  firstFound(
    process.env.FIREFOX_PATH,
    ...onPath('firefox-esr', 'firefox'),
    '/Applications/Firefox.app/Contents/MacOS/firefox',
    join(process.env.ProgramFiles ?? '', 'Mozilla Firefox', 'firefox.exe'),
  );

const hasApt = () => Boolean(firstFound(...onPath('apt-get')));
const withApt = (name) => `apt-get update && apt-get install -y ${name}`;
const asRoot = (name) => (hasApt() && process.getuid?.() === 0 ? [withApt(name)] : []);

function obtain(name, find, commands, advice) {
  for (const command of commands) {
    if (find()) break;
    console.error(`No ${name} found. Running: ${command}`);
    try {
      execSync(command, { stdio: ['ignore', 2, 2], timeout: 600_000 });
    } catch {
      // The next command, or the advice below, takes over.
    }
  }
  const path = find();
  if (!path) throw new Error(`${name} is needed. Install it with:\n\n  ${advice}\n`);
  return path;
}

const PLAYWRIGHT = 'npx playwright install chromium --no-shell';

export const chromiumPath = () =>
  obtain(
    'Chromium',
    findChromium,
    [...asRoot('chromium'), PLAYWRIGHT],
    hasApt() ? `sudo sh -c '${withApt('chromium')}'` : PLAYWRIGHT,
  );

export function firefoxPath() {
  const elsewhere = process.platform === 'win32' ? 'winget install Mozilla.Firefox' : 'brew install --cask firefox';
  return obtain(
    'Firefox',
    findFirefox,
    asRoot('firefox-esr'),
    hasApt() ? `sudo sh -c '${withApt('firefox-esr')}'` : elsewhere,
  );
}
