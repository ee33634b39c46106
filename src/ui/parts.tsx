import type { ComponentChildren } from 'preact';
import type { NoteType } from '../codec/types';
import { typeStyle } from './colour';
import { exactTime, historyTime } from './format';
import { isFirstPress } from './presses';

export const TypeChip = ({ type }: { type: NoteType | null }) =>
  type && (
    <span class="chip" style={typeStyle(type)}>
      {type.text}
    </span>
  );

export const Time = ({ time }: { time: number | null }) =>
  time ? (
    <time dateTime={new Date(time * 1000).toISOString()} title={exactTime(time)}>
      {historyTime(time)}
    </time>
  ) : (
    <span>unknown date</span>
  );

export const Alert = ({ children }: { children: ComponentChildren }) =>
  children ? (
    <div class="alert" role="alert">
      {children}
    </div>
  ) : null;

interface ButtonProps {
  children: ComponentChildren;
  onClick(): unknown;
  kind?: 'primary' | 'quiet';
  label?: string;
  disabled?: boolean;
  /** It changes nothing, so a script may press it. */
  isHarmless?: boolean;
}

/** A click that a script made up only moves the focus here, so that a keyboard extension's user can press Enter. */
export function Button({ children, onClick, kind, label, disabled, isHarmless }: ButtonProps) {
  function press(click: MouseEvent) {
    const button = click.currentTarget as HTMLElement;
    if (!click.isTrusted && !isHarmless) button.focus();
    // Some buttons, such as a pager's, are meant to be pressed in quick succession.
    else if (isFirstPress(click) || button.closest('[data-repeats]')) onClick();
  }
  return (
    <button type="button" class={kind} aria-label={label} disabled={disabled} onClick={press}>
      {children}
    </button>
  );
}

export const Quiet = (props: Omit<ButtonProps, 'kind'>) => <Button kind="quiet" {...props} />;

interface NumberProps {
  value: string;
  min: number;
  max?: number;
  label?: string;
  disabled?: boolean;
  onChange(value: string): void;
}

/** Browsers step a focused number field when the wheel turns over it, so it gives up the focus for that moment. */
function letScroll(field: HTMLInputElement) {
  if (!field.matches(':focus')) return;
  field.blur();
  setTimeout(() => field.focus({ preventScroll: true }));
}

export const NumberField = ({ label, onChange, ...field }: NumberProps) => (
  <input
    {...field}
    type="number"
    aria-label={label}
    onInput={(event) => onChange(event.currentTarget.value)}
    onWheel={(event) => letScroll(event.currentTarget)}
  />
);

interface CheckboxProps {
  children: ComponentChildren;
  checked: boolean;
  disabled?: boolean;
  onChange(checked: boolean): unknown;
}

/** A page's script cannot tick it, or the next Enter could ban. */
export const Checkbox = ({ children, checked, disabled, onChange }: CheckboxProps) => (
  <label class="check">
    <input
      type="checkbox"
      checked={checked}
      disabled={disabled}
      onClick={(event) => (event.isTrusted ? onChange(event.currentTarget.checked) : event.preventDefault())}
    />
    {children}
  </label>
);

interface SelectProps<T extends string> {
  label: string;
  value: T;
  options: (readonly [value: T, text: string])[];
  onChange(value: T): unknown;
}

export const Select = <T extends string>({ label, value, options, onChange }: SelectProps<T>) => (
  <label class="field">
    <span>{label}</span>
    <select value={value} onChange={(event) => onChange(event.currentTarget.value as T)}>
      {options.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  </label>
);

export const DESTINATIONS: ['wiki' | 'reddit' | 'both', string][] = [
  ['wiki', 'Wiki'],
  ['reddit', 'Reddit'],
  ['both', 'Both'],
];
