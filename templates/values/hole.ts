import { createHash } from "node:crypto";
import type { Fault } from "../../shared/analyzer/check/template.js";

/**
 * Least grave first: the caller's account id; the caller's to supply; known on deployment; declared in no file that
 * was read; beyond this reader; an error, or something that may hide a wildcard.
 */
const CAUSES = ["account", "input", "deployment", "undeclared", "uncomputed", "fault"] as const;

/** A value that is not known. */
export interface Hole {
  /** Stands for it inside a text. The same expression always gets the same one. */
  token: string;
  /** The expression as it was written. It never holds a value, which might be a secret. */
  label: string;
  cause: (typeof CAUSES)[number];
  fault?: Fault;
}

const MAX_LABEL_LENGTH = 80;

export function newHole(identity: string, label: string, cause: Hole["cause"], fault?: Fault): Hole {
  const digest = createHash("sha256").update(identity).digest().subarray(0, 12);
  const token = `zq${String.fromCharCode(...digest.map((byte) => 97 + (byte % 16)))}`;
  const line = label.slice(0, 4 * MAX_LABEL_LENGTH).replace(/\s+/g, " ");
  return {
    token,
    label: line.length > MAX_LABEL_LENGTH ? `${line.slice(0, MAX_LABEL_LENGTH)}...` : line,
    cause,
    fault,
  };
}

export const CALLER_ACCOUNT = newHole("the caller's account", "account", "account");

/** What is computed from unknown values is unknown for the gravest of their reasons. */
export function derivedHole(identity: string, label: string, from: Hole[]): Hole {
  const gravest = from.reduce((a, b) => (CAUSES.indexOf(b.cause) > CAUSES.indexOf(a.cause) ? b : a));
  return newHole(identity, label, gravest.cause === "account" ? "deployment" : gravest.cause, gravest.fault);
}

/** The stand-in for a hole where only an id's sixteen digits will do. */
export function digitsFor({ token }: Hole): string {
  return `9090${[...token.slice(2)].map((letter) => letter.charCodeAt(0) % 10).join("")}`;
}

/** The stand-in for an unknown address or network: one public address. */
export function addressFor(hole: Hole): string {
  return `9.90.${digitsFor(hole)
    .slice(4, 8)
    .replace(/\d\d/g, (pair) => `1${pair}.`)
    .slice(0, -1)}`;
}
