const MAX_FAULTS_SHOWN = 10;

/** The user's input or usage is at fault. The command prints the message alone and exits with status 2. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** One a line. Kept apart from `message` so that a line break in a user's text cannot pass for one of ours. */
  readonly faults: string[];

  constructor(faults: string | string[], options?: ErrorOptions) {
    const all = [faults].flat();
    const shown = all.slice(0, MAX_FAULTS_SHOWN);
    if (all.length > shown.length) shown.push(`and ${all.length - shown.length} more`);
    super(shown.join("\n"), options);
    this.faults = shown;
  }
}

/** `file:line:column`, as editors and terminals link it. */
export function place(name: string, at: { line?: number; column?: number }): string {
  return [name, at.line, at.column].filter((part) => part !== undefined).join(":");
}
