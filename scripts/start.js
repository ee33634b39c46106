import { mkdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { allNotes, decodePage, notesFor } from '../dist/codec/index.js';
import { launchChromium } from '../e2e/browsers/chromium.js';
import { createWorld, MODERATOR, SUBREDDIT, THREAD } from '../e2e/reddit/seed.js';
import { startReddit } from '../e2e/reddit/server.js';
import { addShowcase, TOUR } from '../e2e/reddit/showcase.js';

const SCREENSHOT = 'test-results/start.png';
const NOTE = 'Added by npm start';
const AUTHORS_SHOWN = 30;

/** PowerShell and Notepad save UTF-16. */
function readText(file) {
  const bytes = readFileSync(resolve(process.env.INIT_CWD ?? '.', file));
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.subarray(0, 2).toString('hex')];
  return new TextDecoder(encoding).decode(bytes);
}

/** The thread's comments are then by the users noted most recently. */
function loadWiki(world, file) {
  try {
    const text = readText(file);
    const notes = allNotes(decodePage(text)).sort((a, b) => b.time - a.time);
    const users = [...new Set(notes.map(({ user }) => user))].filter((user) => /^[\w-]+$/.test(user));
    world.put(SUBREDDIT, 'usernotes', text);
    if (users.length) world.authors = users.slice(0, AUTHORS_SHOWN);
    console.log(`Loaded ${file}. Notes: ${notes.length}. The file itself is never changed.`);
  } catch (error) {
    throw new Error(`Cannot load ${file}: ${error.message}.`);
  }
}

async function addNote(page, world) {
  const user = world.authors?.[0] ?? 'SeedSeller99';
  await page
    .getByRole('button', { name: `Usernotes for u/${user}:` })
    .first()
    .click();
  const panel = page.getByRole('dialog');
  await panel.getByRole('textbox', { name: 'Note', exact: true }).fill(NOTE);
  await page.keyboard.press('Enter');
  const alert = panel.getByRole('alert').first();
  const onWiki = () => notesFor(decodePage(world.text(SUBREDDIT)), user);
  const isSaved = () => onWiki().some(({ text }) => text === NOTE);
  for (let tries = 0; tries < 60 && !isSaved() && !(await alert.count()); tries++) await page.waitForTimeout(500);
  mkdirSync('test-results', { recursive: true });
  await page.screenshot({ path: SCREENSHOT });
  if (await alert.count()) throw new Error(`The panel says: ${await alert.innerText()}`);
  if (!isSaved()) throw new Error(`The note has not reached the wiki. See ${SCREENSHOT}.`);
  console.log(`There is no display, so a note was added headless. The wiki page now says of u/${user}:`);
  console.table(onWiki().slice(0, 5));
  console.log(`Screenshot: ${SCREENSHOT}`);
}

async function start() {
  const { values } = parseArgs({ options: { wiki: { type: 'string' } } });
  const world = createWorld({ filler: 2000 });
  if (values.wiki) loadWiki(world, values.wiki);
  else addShowcase(world);
  const headless = process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY;
  const reddit = await startReddit(world);
  let browser;
  try {
    browser = await launchChromium(reddit, { headless, ...(!headless && { viewport: null, colorScheme: null }) });
    const page = await browser.closeWelcome();
    await browser.signIn(world.signIn(MODERATOR));
    await page.goto(THREAD);
    if (headless) return await addNote(page, world);
    console.log('This browser’s reddit.com is the practice Reddit, on this machine. Close the browser to stop.');
    if (!values.wiki) console.log(TOUR);
    await browser.context.waitForEvent('close', { timeout: 0 });
  } finally {
    await browser?.context.close();
    reddit.close();
  }
}

await start().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
