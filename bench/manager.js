import { madeUpNotes, pageOf } from '../e2e/reddit/notes.js';
import { createWorld, SUBREDDIT } from '../e2e/reddit/seed.js';
import { FULL_PAGE, growthRow, inChromium, median, ms, repeat, row, untilPainted } from './measure.js';

const ARCHIVE_PAGE = 11_250;
const QUERIES = ['warned twice', 'kelp_fern', 'zzz'];

function worldWith(count) {
  const world = createWorld();
  const notes = madeUpNotes(count);
  world.put(SUBREDDIT, 'usernotes', pageOf(notes.splice(-FULL_PAGE)));
  for (let page = 1; notes.length; page++)
    world.put(SUBREDDIT, `usernotes/archive/${page}`, pageOf(notes.splice(0, ARCHIVE_PAGE)));
  return world;
}

const measure = (count) =>
  inChromium(worldWith(count), async ({ page, optionsUrl }) => {
    const loaded = () => page.getByText(`${count.toLocaleString('en')} notes`).waitFor({ timeout: 120_000 });
    await page.goto(optionsUrl(`notes/${SUBREDDIT}`));
    await loaded();
    const loads = await repeat(3, async () => {
      const start = performance.now();
      await page.reload();
      await loaded();
      return performance.now() - start;
    });
    await page.getByRole('searchbox').click();
    await page.waitForTimeout(1500);
    const keystrokes = [];
    for (const key of QUERIES.flatMap((query) => [...query, ...[...query].fill('Backspace')])) {
      await page.waitForTimeout(120);
      // The list is drawn in the same task as the key, so the next frame has the result.
      keystrokes.push(
        await untilPainted(page, { event: 'keydown', selector: 'body', text: '' }, () => page.keyboard.press(key)),
      );
    }
    return { load: median(loads), typical: median(keystrokes), slowest: Math.max(...keystrokes) };
  });

export async function manager() {
  const [full, archived] = [await measure(FULL_PAGE), await measure(11 * FULL_PAGE)];
  const line = (what, { typical, slowest }) =>
    row(what, `${ms(typical)}; slowest ${ms(slowest)}`, '50 ms', typical <= 50);
  return [
    line('A keystroke in search, 27,000 notes', full),
    line('A keystroke in search, 297,000 notes', archived),
    growthRow('Eleven times the notes: opening the manager', full.load, archived.load, 11),
  ];
}
