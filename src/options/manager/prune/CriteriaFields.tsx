import { useState } from 'preact/hooks';
import type { NoteType } from '../../../codec/types';
import { isoDay, nowInSeconds } from '../../../ui/format';
import { Checkbox, Select } from '../../../ui/parts';
import { startOfDay } from '../browse/filter';
import type { Criteria } from './pruning';

interface DayProps {
  label: string;
  time: number | null;
  onChange(time: number | null): void;
}

/** A rule whose date is half typed stays ticked, and picks nothing. */
function DayRule({ label, time, onChange }: DayProps) {
  const [typed, setTyped] = useState({ isOn: false, day: isoDay(nowInSeconds() - 365 * 86_400) });
  const day = time === null || time === startOfDay(typed.day) ? typed.day : isoDay(time);
  const isOn = typed.isOn || time !== null;
  function change(on: boolean, chosen: string) {
    setTyped({ isOn: on, day: chosen });
    onChange(on && chosen ? startOfDay(chosen) : null);
  }
  return (
    <div class="row">
      <Checkbox checked={isOn} onChange={(on) => change(on, day)}>
        {label}
      </Checkbox>
      <input
        type="date"
        aria-label={`${label}: date`}
        disabled={!isOn}
        value={day}
        onInput={(event) => change(true, event.currentTarget.value)}
      />
    </div>
  );
}

interface Props {
  criteria: Criteria;
  types: NoteType[];
  disabled: boolean;
  onChange(part: Partial<Criteria>): void;
}

export function CriteriaFields({ criteria, types, disabled, onChange }: Props) {
  const toggle = (key: 'sparesRecent' | 'deleted' | 'suspended' | 'includesArchived', text: string) => (
    <Checkbox checked={Boolean(criteria[key])} onChange={(checked) => onChange({ [key]: checked })}>
      {text}
    </Checkbox>
  );
  const spare = (key: string, isSpared: boolean) =>
    onChange({ spared: criteria.spared.filter((other) => other !== key).concat(isSpared ? key : []) });
  return (
    <>
      <fieldset class="stack" disabled={disabled}>
        <legend>Rules</legend>
        <DayRule label="Notes older than" time={criteria.olderThan} onChange={(olderThan) => onChange({ olderThan })} />
        <div class="indented">{toggle('sparesRecent', 'Spare users who were noted since')}</div>
        {toggle('deleted', 'Deleted accounts')}
        <p class="hint under">Shadow-banned accounts look deleted, and are pruned with them.</p>
        {toggle('suspended', 'Suspended accounts')}
        <DayRule
          label="Accounts inactive since"
          time={criteria.inactiveSince}
          onChange={(inactiveSince) => onChange({ inactiveSince })}
        />
        <p class="hint under">
          People can hide their recent posts, so this only finds accounts that look quiet. You may archive their notes;
          they are never deleted.
        </p>
      </fieldset>
      <fieldset class="row" disabled={disabled}>
        <legend>Types to spare</legend>
        {[...types, { key: '', text: 'No type' }].map(({ key, text }) => (
          <Checkbox key={key} checked={criteria.spared.includes(key)} onChange={(checked) => spare(key, checked)}>
            {text}
          </Checkbox>
        ))}
      </fieldset>
      <fieldset class="row" disabled={disabled}>
        <legend>The notes that are picked</legend>
        <Select
          label="What to do"
          value={criteria.deletes ? 'delete' : 'archive'}
          options={[
            ['archive', 'Archive them'],
            ['delete', 'Delete them'],
          ]}
          onChange={(action) => onChange({ deletes: action === 'delete' })}
        />
        {criteria.deletes && toggle('includesArchived', 'Prune archived notes too')}
      </fieldset>
    </>
  );
}
