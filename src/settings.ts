import type { Rules } from './codec/rules';
import { extension } from './extension';

export const DEFAULT_SETTINGS = {
  version: 1,
  badgeLength: 20,
  badgeDate: false,
  badgeWithoutNotes: true,
  badgeNative: false,
  badgeMentions: true,
  clickOpensNotes: true,
  /** A type's key, or '' for none. */
  defaultType: '',
  linkByDefault: true,
  closeAfterSaving: false,
  saveTo: 'wiki' as 'wiki' | 'reddit' | 'both',
  /** Whether a team's rule for moderators on phones goes before `saveTo` and `badgeNative`. */
  followsPhonesRule: true,
  /** Lower-case names of the subreddits where Sidenote is off. */
  disabled: [] as string[],
};

export type Settings = typeof DEFAULT_SETTINGS;

const servesPhones = (settings: Settings, rules?: Rules) => settings.followsPhonesRule && rules?.hasPhones === true;

export const countsRedditNotes = (settings: Settings, rules?: Rules) =>
  settings.badgeNative || servesPhones(settings, rules);

/** Where a new note goes, unless the moderator chooses otherwise for that note. */
export const destinationFor = (settings: Settings, rules?: Rules): Settings['saveTo'] =>
  servesPhones(settings, rules) ? 'both' : settings.saveTo;

const withDefaults = (stored: unknown): Settings => ({ ...DEFAULT_SETTINGS, ...(stored as Partial<Settings>) });

export const loadSettings = async () => withDefaults((await extension.storage.local.get('settings')).settings);

/** Under a lock, so that two quick changes cannot undo each other. */
export const updateSettings = (change: (current: Settings) => Partial<Settings>) =>
  navigator.locks.request('settings', async () => {
    const current = await loadSettings();
    await extension.storage.local.set({ settings: { ...current, ...change(current) } });
  });

export function onSettingsChange(listener: (settings: Settings) => void) {
  const onChanged = ({ settings }: Record<string, { newValue?: unknown }>) => {
    if (settings) listener(withDefaults(settings.newValue));
  };
  extension.storage.local.onChanged.addListener(onChanged);
}
