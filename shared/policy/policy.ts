/** A stretch of one line. Lines and columns count from 1; a string's span includes its quotes. */
export interface Span {
  line: number;
  column: number;
  length: number;
}

export interface Token {
  text: string;
  at: Span;
}

export type Effect = "Allow" | "Deny";

/** `Action` or `Resource`; `NotAction` or `NotResource` when negated. `at` is the element's name. */
export interface PatternList {
  negated: boolean;
  patterns: Token[];
  at: Span;
}

/** One key under one operator, as written. Numbers and booleans arrive as their text. */
export interface Condition {
  operator: Token;
  key: Token;
  values: Token[];
}

export interface Principal {
  /** A bucket policy has no types: its principals are `*`, ids and `arn:sts::` names. */
  type: "RAM" | "Service" | "Federated" | "Bucket";
  name: Token;
}

export interface Statement {
  /** The statement's place in the document, from 0; skipped statements count. */
  index: number;
  at: Span;
  effect: Effect;
  actions: PatternList;
  /** In a trust policy, which has no such element, `*`. */
  resources: PatternList;
  /** Empty in identity policies. */
  principals: Principal[];
  conditions: Condition[];
  /** Some part was not understood, so whether the statement applies is unknown, as with an unknown operator. */
  doubtful: boolean;
}

export type Leniency = "comment" | "trailing-comma" | "unusual-space" | "full-width-punctuation" | "element-spelling";

export type ProblemCause =
  | { code: "lenient-syntax"; leniency: Leniency }
  | { code: "unknown-element"; name: string; nearest?: string }
  | { code: "duplicate-key"; name: string }
  | { code: "bad-version"; found: string }
  | { code: "bad-value"; name: string }
  /** `name` is the element that is missing or unusable. The statement is not in `statements`. */
  | { code: "skipped-statement"; name: string };

/** Something in a readable document that RAM may refuse or read otherwise. */
export type Problem = ProblemCause & { at: Span; statement?: number; effect?: Effect };

export interface Policy {
  kind: "identity" | "trust" | "bucket";
  /** The text that every span points into. */
  text: string;
  statements: Statement[];
  problems: Problem[];
  /** For a trust policy in a saved GetRole reply, the role's ARN. */
  roleArn?: string;
}

/** A list that is in no text, placed where the statement is that it stands for. */
export function patternList(texts: string[], at: Span): PatternList {
  return { negated: false, at, patterns: texts.map((text) => ({ text, at })) };
}
