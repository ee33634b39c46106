// The first step of a restore: the pages that say where the notes are, and what their types and rules are.
import { isObject, type JsonObject } from '../../../codec/json';
import { decodeManifest } from '../../../codec/manifest';
import type { NoteType } from '../../../codec/types';
import { layoutOf, NXG_CONFIG, NXG_MANIFEST, type Page, shardPage, TOOLBOX } from '../../../codec/wiki/layout';
import { hasSettings, isLaterManifest, settingsIn } from '../../../codec/wiki/loss';
import type { Rebuilding } from './rebuilding';
import { copyOf, type Source } from './source';

export const isGarbled = ({ name, text }: Page) => Boolean(text?.trim()) && !settingsIn(name, text);

/** Toolbox leaves an empty string for each setting that it resets. */
function isSet(value: unknown) {
  return isObject(value) || Array.isArray(value) ? Object.keys(value).length > 0 : value !== '' && value !== null;
}

/** The old settings, under any that have been made since. */
function withLaterSettings(old: string, page: Page) {
  const later = Object.entries(settingsIn(page.name, page.text) ?? {}).filter(([, value]) => isSet(value));
  return JSON.stringify({ ...settingsIn(page.name, old), ...Object.fromEntries(later) });
}

function newToolboxPage(wiki: Rebuilding, page: Page, types: NoteType[]): JsonObject {
  const { manifest, hasMirror } = layoutOf(wiki.pages);
  // Where NXG's own page does not say, real settings here would switch its mirror on.
  if (manifest && !hasMirror) return { 'Toolbox.Utils.wikiLayout': 'nxg' };
  const usernoteColors = types.map(({ key, text, color }) => ({ key, text, color }));
  return { ver: 1, ...settingsIn(TOOLBOX, page.text), usernoteColors };
}

async function rebuildToolbox(wiki: Rebuilding, types: NoteType[], isKnownLost: boolean) {
  const page = await wiki.page(TOOLBOX);
  const wasBlanked = page.revision && !page.text?.trim();
  if (hasSettings(TOOLBOX, page.text) || !(isKnownLost || wasBlanked || isGarbled(page))) return;
  wiki.replace(page, JSON.stringify(newToolboxPage(wiki, page, types)));
  wiki.warnings.push(
    'A backup holds only the types and rules from the page toolbox. To get Toolbox’s other settings back too, restore that page from History first.',
  );
}

/** Only the newest list of shards is right, so the last good one is taken whatever the source. */
async function rebuildManifest(wiki: Rebuilding, source: Source) {
  const page = wiki.pages.get(NXG_MANIFEST);
  if (!page || hasSettings(NXG_MANIFEST, page.text) || isLaterManifest(page)) return;
  const old = page.lastGood?.text ?? copyOf(source, NXG_MANIFEST)?.text;
  if (old) return wiki.replace(page, old);
  if (source.kind !== 'file') return;
  const first = decodeManifest('');
  const shard = await wiki.page(shardPage(first.shards[0]?.page ?? ''));
  // A team that has no notes yet has no manifest either.
  if (!shard.text && !isGarbled(page)) return;
  wiki.replace(page, JSON.stringify(first));
  wiki.warnings.push(
    'Toolbox-NXG’s list of pages is lost, so a new one is begun. Notes that are newer than the backup, and were on a later page of that list, will not show.',
  );
}

/** `lost` names the pages that this browser has seen lose something. */
export async function rebuildSettings(wiki: Rebuilding, source: Source, lost: string[]) {
  for (const name of [NXG_CONFIG, TOOLBOX]) {
    const [page, copy] = [await wiki.page(name), copyOf(source, name)];
    if (copy && !hasSettings(name, page.text)) wiki.replace(page, withLaterSettings(copy.text, page));
  }
  await wiki.readRest();
  await rebuildManifest(wiki, source);
  await wiki.readRest();
  if (source.kind === 'file' && source.types) await rebuildToolbox(wiki, source.types, lost.includes(TOOLBOX));
}
