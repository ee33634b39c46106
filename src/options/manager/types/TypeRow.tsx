import type { ComponentChildren } from 'preact';
import type { NoteType } from '../../../codec/types';
import type { Settings } from '../../../settings';
import { toRgb } from '../../../ui/colour';
import { Button } from '../../../ui/parts';
import { BadgePreview } from '../../BadgePreview';

interface Props {
  type: NoteType;
  position: number;
  isRemoved: boolean;
  settings: Settings;
  update(fields: Partial<NoteType>): void;
  /** Its count and buttons. */
  children: ComponentChildren;
}

const toHex = (colour: string) =>
  `#${(toRgb(colour) ?? [0, 0, 0]).map((value) => value.toString(16).padStart(2, '0')).join('')}`;

export function TypeRow({ type, position, isRemoved, settings, update, children }: Props) {
  const days = (field: 'banDuration' | 'autoArchiveDays', label: string, whenEmpty: string) => (
    <span class="field">
      {label}
      <input
        type="number"
        min={0}
        aria-label={`${label}, in days, for ${type.text}`}
        placeholder={whenEmpty}
        value={String(type[field] ?? '')}
        onInput={({ currentTarget: { value } }) => update({ [field]: value ? Number(value) : undefined })}
      />
      {field === 'banDuration' && type.banDuration === 0 ? '(permanent)' : 'days'}
    </span>
  );
  return (
    <li class={isRemoved ? 'type-row gone' : 'type-row'} tabIndex={-1}>
      <div class="row">
        <input
          type="color"
          aria-label={`Colour of ${type.text}`}
          value={toHex(type.color)}
          // A dark colour picked for the old one would no longer match.
          onInput={(event) => update({ color: event.currentTarget.value, colorDark: undefined })}
        />
        <input
          aria-label={`Name of type ${position}`}
          maxLength={60}
          readOnly={isRemoved}
          value={type.text}
          onInput={(event) => update({ text: event.currentTarget.value })}
        />
        <span class="sample light">
          <BadgePreview type={type} text="Note" settings={settings} />
        </span>
        <span class="sample dark">
          <BadgePreview type={type} text="Note" settings={settings} />
        </span>
        <span class="actions">{children}</span>
      </div>
      <div class="row spaced hint">
        {days('banDuration', 'Ban length', 'none')}
        {days('autoArchiveDays', 'Archive after', 'never')}
        <label class="field">
          On dark pages
          <input
            type="color"
            aria-label={`On dark pages, the colour for ${type.text}`}
            value={toHex(type.colorDark ?? type.color)}
            onInput={(event) => update({ colorDark: event.currentTarget.value })}
          />
        </label>
        {type.colorDark && (
          <Button
            kind="quiet"
            label={`Same as light, for ${type.text}`}
            onClick={() => update({ colorDark: undefined })}
          >
            Same as light
          </Button>
        )}
      </div>
    </li>
  );
}
