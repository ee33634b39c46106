import { MAX_BAN_DAYS, MAX_BAN_NOTE_LENGTH, MAX_MESSAGE_LENGTH } from '../../../codec/bans';
import { Button, Checkbox, NumberField } from '../../../ui/parts';
import { type TypedLength, type TypedMacro, typedLength } from './fields';

interface TextProps {
  label: string;
  /** Whether the user is sent it, or only moderators see it. */
  isMessage?: boolean;
  value: string;
  onChange(value: string): void;
}

export const MacroText = ({ label, isMessage, value, onChange }: TextProps) => (
  <label class="above">
    <span>{label}</span>
    <textarea
      dir="auto"
      rows={isMessage ? 4 : 1}
      maxLength={isMessage ? MAX_MESSAGE_LENGTH : MAX_BAN_NOTE_LENGTH}
      value={value}
      onInput={(event) => onChange(event.currentTarget.value)}
    />
  </label>
);

interface LengthProps {
  label: string;
  value: TypedLength;
  onChange(value: TypedLength): void;
}

export const LengthFields = ({ label, value, onChange }: LengthProps) => (
  <div class="row">
    <span class="field">
      {label}
      <NumberField
        label={`${label}, in days`}
        min={1}
        max={MAX_BAN_DAYS}
        disabled={value.isPermanent}
        value={value.days}
        onChange={(days) => onChange({ ...value, days })}
      />
      days
    </span>
    <Checkbox checked={value.isPermanent} onChange={(isPermanent) => onChange({ ...value, isPermanent })}>
      Permanent
    </Checkbox>
  </div>
);

function Macro({
  macro,
  position,
  onChange,
}: {
  macro: TypedMacro;
  position: number;
  onChange(macro: TypedMacro): void;
}) {
  const { title, message, note, length, isRemoved } = macro;
  const update = (fields: Partial<TypedMacro>) => onChange({ ...macro, ...fields });
  return (
    <li class="stack">
      <div class="row">
        <input
          aria-label={`Name of macro ${position}`}
          placeholder="Name"
          maxLength={60}
          disabled={isRemoved}
          value={title}
          onInput={(event) => update({ title: event.currentTarget.value })}
        />
        <span class="actions">
          {isRemoved && <span class="hint">Goes when you save</span>}
          <Button
            kind="quiet"
            label={`${isRemoved ? 'Undo removing' : 'Remove'} macro ${position}`}
            onClick={() => update({ isRemoved: !isRemoved })}
          >
            {isRemoved ? 'Undo' : 'Remove'}
          </Button>
        </span>
      </div>
      <fieldset class="stack bare" aria-label={`Macro ${position}`} disabled={isRemoved}>
        <MacroText isMessage label="Message" value={message} onChange={(message) => update({ message })} />
        <MacroText label="Note for the ban list" value={note} onChange={(note) => update({ note })} />
        <LengthFields label="Length" value={length} onChange={(length) => update({ length })} />
      </fieldset>
    </li>
  );
}

export function NamedMacros({ macros, onChange }: { macros: TypedMacro[]; onChange(macros: TypedMacro[]): void }) {
  const add = () =>
    onChange([...macros, { id: crypto.randomUUID(), title: '', message: '', note: '', length: typedLength(null) }]);
  return (
    <fieldset class="stack">
      <legend>Named macros</legend>
      <p class="hint">The ban form offers each by its name, in place of the usual message, note and length.</p>
      {macros.length > 0 && (
        <ul class="rows">
          {macros.map((macro, index) => (
            <Macro
              key={macro.id}
              macro={macro}
              position={index + 1}
              onChange={(to) => onChange(macros.with(index, to))}
            />
          ))}
        </ul>
      )}
      <div>
        <Button onClick={add}>Add a macro</Button>
      </div>
    </fieldset>
  );
}
