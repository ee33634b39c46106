import { useId } from 'preact/hooks';

interface Props<T> {
  label: string;
  value: T;
  options: (readonly [value: T, text: string])[];
  onChange(value: NoInfer<T>): void;
}

/** A group of radio buttons. */
export function Choice<T extends string>({ label, value, options, onChange }: Props<T>) {
  const name = useId();
  return (
    <fieldset class="choices">
      <legend>{label}</legend>
      {options.map(([option, text]) => (
        <label key={option} class="check">
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          {text}
        </label>
      ))}
    </fieldset>
  );
}
