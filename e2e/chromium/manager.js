import { button, expect } from './fixtures.js';

export const rows = (page) => page.getByRole('list', { name: 'Notes found' }).getByRole('listitem');
export const search = (page, text) => page.getByRole('searchbox', { name: 'Search notes' }).fill(text);
export const tab = (page, name) => page.getByRole('link', { name, exact: true }).click();
export const job = (page) => page.locator('.job');
/** The newest line comes first. */
export const jobDone = (page) => expect(job(page).first()).toContainText('done.', { timeout: 120_000 });

/** Checks the preview, confirms it, and waits until all of it is on the wiki. */
export async function confirm(page, preview) {
  await expect(page.getByRole('dialog')).toContainText(preview);
  await button(page, 'Confirm').click();
  await jobDone(page);
}

export async function undo(page) {
  await button(job(page).first(), 'Undo').click();
  await expect(job(page).first()).toContainText('Undo of');
  await jobDone(page);
}

/** Presses a button in a row's menu. */
export async function fromMenu(row, name) {
  await row.getByRole('button', { name: /^More for/ }).click();
  await button(row, name).click();
}
