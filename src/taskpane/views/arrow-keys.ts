import type { KeyboardEvent } from "react";

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/**
 * Moves the focus among a group's buttons, of which only one is a tab stop. Fluent's own way adds hidden focusable
 * elements, which accessibility checkers report as a serious fault.
 */
export function arrowKeys(event: KeyboardEvent<HTMLElement>): void {
  const buttons = [...event.currentTarget.querySelectorAll<HTMLElement>("button:enabled")];
  const place = buttons.indexOf(event.target as HTMLElement);
  const next = { Home: 0, End: -1 }[event.key] ?? (place + STEPS[event.key]) % buttons.length;
  if (Number.isNaN(next)) return;
  event.preventDefault();
  buttons.at(next)?.focus();
}
