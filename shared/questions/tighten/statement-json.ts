import { type Clause, clausesOf, meaningOf, textsOf } from "../../policy/clause.js";
import type { PatternList, Policy, Statement } from "../../policy/policy.js";
import { PolicySyntaxError, parsePolicy } from "../../policy/source/parse.js";

export type Json = Record<string, unknown>;

export function documentJson(statements: Json[]): Json {
  return { Version: "1", Statement: statements };
}

/** A policy's statements as plain JSON: as they were written, where a strict reader gets the same meaning from them. */
export function statementsJson(policy: Policy): Json[] {
  const meanings = (clauses: Clause[]): string => clauses.map(meaningOf).join();
  try {
    const written: Json[] = [JSON.parse(policy.text).Statement].flat();
    const again = parsePolicy(JSON.stringify(documentJson(written)));
    if (policy.problems.length === 0 && meanings(clausesOf(again)) === meanings(clausesOf(policy))) return written;
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof PolicySyntaxError)) throw error;
  }
  return policy.statements.map(rebuilt);
}

function rebuilt({ effect, actions, resources, conditions }: Statement): Json {
  const element = (name: string, list: PatternList): Json => ({ [list.negated ? `Not${name}` : name]: textsOf(list) });
  const Condition = Object.fromEntries(
    conditions.map(({ operator }) => {
      const under = conditions.filter((each) => each.operator.text === operator.text);
      return [
        operator.text,
        Object.fromEntries(under.map(({ key, values }) => [key.text, values.map(({ text }) => text)])),
      ];
    }),
  );
  return {
    Effect: effect,
    ...element("Action", actions),
    ...element("Resource", resources),
    ...(conditions.length > 0 && { Condition }),
  };
}

/** The statement with other actions, in the place of its `Action` or `NotAction`. */
export function withActions(statement: Json, patterns: string[]): Json {
  return Object.fromEntries(
    Object.entries(statement).map((entry) => (/^(Not)?Action$/.test(entry[0]) ? ["Action", patterns] : entry)),
  );
}
