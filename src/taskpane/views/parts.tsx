import {
  Button,
  Input,
  Link,
  MessageBar,
  MessageBarBody,
  type ButtonProps,
  type InputProps,
  Spinner,
} from "@fluentui/react-components";
import { useState, type ReactNode } from "react";
import { grouped } from "../../plan/limits";
import type { Notice } from "../state/state";
import { usePane } from "./context";

export function Section({ title, children }: { title: string; children: ReactNode }) {
  return (
    <section className="stack tight" aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export const Hint = ({ children }: { children: ReactNode }) => <p className="hint">{children}</p>;

/** A button that starts a task. While one runs it is disabled, yet keeps the keyboard's focus. */
export function TaskButton({ disabled, ...props }: ButtonProps & { as?: "button" }) {
  const { task } = usePane().state;
  return <Button {...props} disabledFocusable={disabled || !!task} />;
}

export const Dismiss = ({ label, onClick }: { label: string; onClick(): void }) => (
  <Button className="dismiss" appearance="transparent" size="small" aria-label={label} onClick={onClick}>
    ×
  </Button>
);

export function Message({ intent, text, details = [], action }: Notice) {
  return (
    <MessageBar intent={intent} layout="multiline" className="message">
      <MessageBarBody>
        {text}
        {details.map((detail, index) => (
          <p key={index}>{detail}</p>
        ))}
        {action && (
          <p>
            <Link inline onClick={action.run}>
              {action.label}
            </Link>
          </p>
        )}
      </MessageBarBody>
    </MessageBar>
  );
}

/** A text box that hands its text over on Enter or on leaving, so that half a value is never analyzed. */
export function DraftInput({
  value,
  onCommit,
  ...props
}: InputProps & { value: string; onCommit(text: string): void }) {
  const [draft, setDraft] = useState<string>();
  const commit = () => {
    if (draft !== undefined && draft.trim() !== value) onCommit(draft.trim());
    setDraft(undefined);
  };
  return (
    <Input
      {...props}
      autoComplete="off"
      spellCheck={false}
      value={draft ?? value}
      onChange={(_, data) => setDraft(data.value)}
      onBlur={commit}
      onKeyDown={({ key }) => (key === "Enter" ? commit() : key === "Escape" && setDraft(undefined))}
    />
  );
}

/** The first few of a list that may be very long, and a link to more. */
export function useFirst<T>(items: T[], count: number): [T[], ReactNode] {
  const [shown, setShown] = useState(count);
  const more = items.length > shown && (
    <Link inline className="small" onClick={() => setShown(shown + Math.max(count, 20))}>
      Show more ({grouped(items.length - shown)} left)
    </Link>
  );
  return [items.slice(0, shown), more];
}

export function Table({ label, columns, children }: { label: string; columns: string[]; children: ReactNode }) {
  return (
    <table aria-label={label}>
      <thead>
        <tr>
          {columns.map((column) => (
            <th key={column} scope="col">
              {column}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}

export function Row({ title, cells, strong }: { title: ReactNode; cells: ReactNode[]; strong?: boolean }) {
  return (
    <tr className={strong ? "strong" : undefined}>
      <th scope="row">{title}</th>
      {cells.map((cell, index) => (
        <td key={index}>{cell}</td>
      ))}
    </tr>
  );
}

export function Figures({ figures, className = "" }: { figures: [string, ReactNode][]; className?: string }) {
  return (
    <dl className={`figures ${className}`}>
      {figures.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Lies over whatever is out of date. */
export const Updating = () => <Spinner className="updating" size="extra-tiny" label="Out of date. Updating…" />;
