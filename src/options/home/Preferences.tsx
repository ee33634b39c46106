import { findType, type NoteType } from '../../codec/types';
import { type Settings, updateSettings } from '../../settings';
import { Checkbox, DESTINATIONS, Select } from '../../ui/parts';
import { BadgePreview } from '../BadgePreview';

const MAX_BADGE_LENGTH = 100;

type Switch = { [Key in keyof Settings]: Settings[Key] extends boolean ? Key : never }[keyof Settings];

export function Preferences({ settings, types }: { settings: Settings; types: NoteType[] }) {
  const toggle = (key: Switch, text: string) => (
    <Checkbox checked={settings[key]} onChange={(checked) => updateSettings(() => ({ [key]: checked }))}>
      {text}
    </Checkbox>
  );
  const chosen = findType(types, settings.defaultType);
  const choices = chosen && !types.includes(chosen) ? [...types, chosen] : types;
  return (
    <section class="card stack">
      <h2>Badges</h2>
      <p>
        <b>username</b>
        <BadgePreview type={types[0] ?? null} text="Answers newcomers patiently and in detail" settings={settings} />
      </p>
      <label class="field">
        <span>Characters in the badge</span>
        <input
          type="number"
          min={0}
          max={MAX_BADGE_LENGTH}
          defaultValue={settings.badgeLength}
          onInput={({ currentTarget: { valueAsNumber } }) =>
            valueAsNumber >= 0 &&
            updateSettings(() => ({ badgeLength: Math.min(Math.floor(valueAsNumber), MAX_BADGE_LENGTH) }))
          }
        />
      </label>
      {toggle('badgeDate', 'Show the date in the badge')}
      {toggle('badgeWithoutNotes', 'Show badges on users without notes')}
      {toggle('badgeMentions', 'Show badges on u/name mentions of users who have notes')}
      {toggle('badgeNative', 'Show Reddit’s own mod notes in badges too')}
      {toggle('clickOpensNotes', 'A click on a username opens notes')}
      <h2>New notes</h2>
      <Select
        label="Default type"
        value={settings.defaultType}
        options={[['', 'No type'], ...choices.map(({ key, text }) => [key, text] as const)]}
        onChange={(defaultType) => updateSettings(() => ({ defaultType }))}
      />
      <Select
        label="Keep in"
        value={settings.saveTo}
        options={DESTINATIONS}
        onChange={(saveTo) => updateSettings(() => ({ saveTo }))}
      />
      {toggle(
        'followsPhonesRule',
        'Where a team has moderators on phones, keep notes in both places and count Reddit’s',
      )}
      {toggle('linkByDefault', 'Link to the post or comment by default')}
      {toggle('closeAfterSaving', 'Close the panel after saving')}
    </section>
  );
}
