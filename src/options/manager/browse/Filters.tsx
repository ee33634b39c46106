import { useMemo } from 'preact/hooks';
import { Select } from '../../../ui/parts';
import { type Filter, NONE, ORDERS, PLACES } from './filter';
import type { Row } from './search';

interface Props {
  rows: Row[];
  filter: Filter;
  onChange(change: Partial<Filter>): void;
}

function choicesIn(rows: Row[]) {
  const types = new Set<string>();
  const moderators = new Set<string>();
  for (const { note, type } of rows) {
    types.add(type?.text ?? NONE);
    moderators.add(note.moderator ?? NONE);
  }
  return { types, moderators };
}

/** The chosen one is listed even if no note has it, or the list would hide a filter that is in force. */
function optionsOf(values: Set<string>, chosen: string, none: string) {
  const options = [...new Set(values).add(chosen)]
    .filter(Boolean)
    .map((value) => [value, value === NONE ? none : value] as const);
  return [['', 'Any'] as const, ...options.sort(([, a], [, b]) => a.localeCompare(b))];
}

const DayField = ({ label, value, onChange }: { label: string; value: string; onChange(day: string): void }) => (
  <label class="field">
    <span>{label}</span>
    <input type="date" value={value} onInput={(event) => onChange(event.currentTarget.value)} />
  </label>
);

export function Filters({ rows, filter, onChange }: Props) {
  const { types, moderators } = useMemo(() => choicesIn(rows), [rows]);
  return (
    <div class="filters">
      <input
        type="search"
        aria-label="Search notes"
        placeholder="Words, a “phrase” or u/name"
        value={filter.q}
        onInput={(event) => onChange({ q: event.currentTarget.value })}
      />
      <Select
        label="Type"
        value={filter.type}
        options={optionsOf(types, filter.type, 'No type')}
        onChange={(type) => onChange({ type })}
      />
      <Select
        label="Moderator"
        value={filter.moderator}
        options={optionsOf(moderators, filter.moderator, 'Unknown')}
        onChange={(moderator) => onChange({ moderator })}
      />
      <DayField label="From" value={filter.from} onChange={(from) => onChange({ from })} />
      <DayField label="To" value={filter.to} onChange={(to) => onChange({ to })} />
      <Select label="Show" value={filter.show} options={[...PLACES]} onChange={(show) => onChange({ show })} />
      <Select label="Sort by" value={filter.sort} options={[...ORDERS]} onChange={(sort) => onChange({ sort })} />
    </div>
  );
}
