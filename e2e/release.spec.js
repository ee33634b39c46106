// What we ship, tried where users have it: outside the checkout.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { unzipSync } from 'fflate';
import { Usernotes } from 'toolbox-devvit/dist/classes/Usernotes.js';
import * as chromium from './chromium/fixtures.js';
import * as firefox from './firefox/fixtures.js';
import { pageOf } from './reddit/notes.js';
import { MODERATOR, THREAD } from './reddit/seed.js';
import { CAPTURES, lacksReference, reference, serveCapture, WHY_SKIPPED } from './reference.js';

const { expect } = chromium;
const ROOT = fileURLToPath(new URL('..', import.meta.url));
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

let parent;
let scratch;
chromium.test.beforeEach(() => {
  parent ??= mkdtempSync(join(tmpdir(), 'sidenote-'));
  scratch = mkdtempSync(join(parent, 'test-'));
});
// Not after each test: its browser is still open then.
chromium.test.afterAll(() => rmSync(parent, { recursive: true }));

function unzip(name) {
  const folder = join(scratch, name);
  for (const [path, bytes] of Object.entries(unzipSync(readFileSync(join(ROOT, `dist/sidenote-${name}.zip`))))) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  return folder;
}

const SAMPLE_USER = 'geo1088';

/** On each capture, as if its post were by the sample's user: `visit` sees that note and adds another. */
async function onCaptures(world, theme, visit) {
  const byUser = (markup) =>
    markup.replaceAll(new RegExp(`\\b${/author="(.+?)"/.exec(markup)[1]}\\b`, 'g'), SAMPLE_USER);
  // Old Reddit ignores the system's theme, and is dark only in an extension's night mode.
  const inTheme = (markup) => (theme === 'dark' ? markup.replace('<body class="', '$&res-nightmode ') : markup);
  const addresses = CAPTURES.map((capture) => serveCapture(world, capture, (markup) => inTheme(byUser(markup))));
  for (const [i, { subreddit, host, badges }] of CAPTURES.entries()) {
    world.put(subreddit, 'usernotes', reference('usernotes/format-page-sample.json'));
    const text = `${host} in ${theme}`;
    await visit({ address: addresses[i], badges, text, path: chromium.test.info().outputPath(`${host}-${theme}.png`) });
    await expect
      .poll(() => new Usernotes(world.text(subreddit)).get(SAMPLE_USER))
      .toMatchObject([{ text, moderatorUsername: MODERATOR }, { text: "It's a secret to everyone" }]);
  }
}

const SAMPLE_BADGE = /^Good ContributorIt's a secret to eve…1/;
const NAME = `a[href*="/user/${SAMPLE_USER}"]:is(.author-name, .entry .author)`;
const PANEL_FILL = { light: 'rgb(255, 255, 255)', dark: 'rgb(24, 28, 31)' };

for (const theme of ['light', 'dark']) {
  chromium.test(`the Chrome zip shows a note on real markup and adds another, ${theme}`, async ({ launch, world }) => {
    chromium.test.skip(lacksReference, WHY_SKIPPED);
    let page;
    await onCaptures(world, theme, async ({ address, badges, text, path }) => {
      page ??= (await launch({ extension: unzip('chrome'), colorScheme: theme })).page;
      await page.goto(address);
      await expect(chromium.badges(page)).toHaveCount(badges);
      await expect(chromium.badges(page, SAMPLE_USER).first()).toHaveText(SAMPLE_BADGE);
      await page.locator(NAME).first().click();
      await expect(chromium.panel(page)).toHaveCSS('background-color', PANEL_FILL[theme]);
      await page.screenshot({ path });
      await chromium.addNote(page, text);
    });
  });

  firefox.test(`the Firefox zip shows a note on real markup and adds another, ${theme}`, async ({ launch, world }) => {
    firefox.test.skip(lacksReference, WHY_SKIPPED);
    const prefs = { 'layout.css.prefers-color-scheme.content-override': theme === 'dark' ? 0 : 1 };
    let page;
    await onCaptures(world, theme, async ({ address, badges, text, path }) => {
      page ??= await firefox.signIn(await (await launch({ extension: unzip('firefox'), prefs })).newPage());
      await page.goto(address);
      await expect.poll(() => firefox.badgeTexts(page)).toHaveLength(badges);
      expect((await firefox.badgeTexts(page, SAMPLE_USER))[0]).toMatch(SAMPLE_BADGE);
      await page.click(NAME);
      await firefox.expectPanel(page);
      const fill = await page.$eval('.sidenote-panel >>> dialog', (dialog) => getComputedStyle(dialog).backgroundColor);
      expect(fill).toBe(PANEL_FILL[theme]);
      await page.screenshot({ path });
      await firefox.addNote(page, text);
    });
  });
}

chromium.test('the Chrome zip adds a note', async ({ launch, saved }) => {
  const { page } = await launch({ extension: unzip('chrome') });
  await page.goto(THREAD);
  await chromium.openPanel(page, 'quiet_weeder');
  await chromium.addNote(page, 'zipped');
  await expect.poll(() => saved('quiet_weeder')).toMatchObject([{ text: 'zipped' }]);
});

firefox.test('the Firefox zip adds a note', async ({ launch, saved }) => {
  const browser = await launch({ extension: unzip('firefox') });
  const page = await firefox.signIn(await browser.newPage());
  await firefox.openPanel(page, 'quiet_weeder');
  await firefox.addNote(page, 'zipped');
  await expect.poll(() => saved('quiet_weeder')).toMatchObject([{ text: 'zipped' }]);
});

chromium.test('a Reddit tab loads at most 110 KB of ours', () => {
  const folder = unzip('chrome');
  const { content_scripts, web_accessible_resources } = JSON.parse(readFileSync(join(folder, 'manifest.json')));
  const files = content_scripts.flatMap(({ js, css = [] }) => [...js, ...css]);
  expect(web_accessible_resources ?? []).toEqual([]);
  expect(files.reduce((sum, file) => sum + readFileSync(join(folder, file)).length, 0)).toBeLessThanOrEqual(110_000);
});

function expectUsableFrom(source) {
  const bot = join(scratch, 'bot');
  mkdirSync(bot);
  writeFileSync(join(bot, 'package.json'), '{"type":"module"}');
  run(bot, 'npm', 'install', '--prefer-offline', '--no-audit', source);
  for (const build of ['chrome', 'firefox'])
    expect(existsSync(join(bot, `node_modules/sidenote/dist/${build}/manifest.json`))).toBe(true);
  writeFileSync(
    join(bot, 'bot.ts'),
    `import { decodePage, encodePage, notesFor } from 'sidenote/codec';
    const [note] = notesFor(decodePage(encodePage(decodePage(${JSON.stringify(pageOf([{ user: 'Ann', text: 'typed' }]))}))), 'ann');
    // @ts-expect-error: the types are real, so a text is no number.
    const text: number = note.text;
    console.log(text);`,
  );
  run(
    bot,
    process.execPath,
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    'bot.ts',
  );
  expect(run(bot, process.execPath, 'bot.js')).toBe('typed\n');
}

chromium.test('the tarball holds both builds and a typed codec', () => {
  const copy = unzip('source');
  cpSync(join(ROOT, 'dist'), join(copy, 'dist'), { recursive: true });
  expectUsableFrom(join(copy, run(copy, 'npm', 'pack', '--ignore-scripts').trim()));
});

chromium.test('installed from git, the source zip’s files build the very extension that we ship', () => {
  chromium.test.setTimeout(900_000);
  const source = unzip('source');
  const git = (...args) => run(source, 'git', '-c', 'user.name=test', '-c', 'user.email=test@localhost', ...args);
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'source']]) git(...args);
  expectUsableFrom(`git+${pathToFileURL(source)}`);
  for (const [path, bytes] of Object.entries(unzipSync(readFileSync(join(ROOT, 'dist/sidenote-firefox.zip'))))) {
    expect(readFileSync(join(scratch, 'bot/node_modules/sidenote/dist/firefox', path)).equals(bytes), path).toBe(true);
  }
});
