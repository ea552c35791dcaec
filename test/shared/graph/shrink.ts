// Makes a failing account as small as it can be, and prints it.
import { ACCOUNT } from "../../statements.js";

/** Every copy of a JSON value that lacks one item or key, at any depth. */
function* withOneLess(value) {
  if (typeof value !== "object") return;
  const rebuild = (entries) => (Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries));
  const entries = Object.entries(value);
  for (const index of entries.keys()) yield rebuild(entries.toSpliced(index, 1));
  for (const [index, [key, item]] of entries.entries()) {
    // Less of a statement could be one that the generator never makes, and that the model misreads.
    const smaller = item.Effect ? withoutCondition(item) : withOneLess(item);
    for (const less of smaller) yield rebuild(entries.with(index, [key, less]));
  }
}

const withoutCondition = ({ Condition, ...rest }) => (Condition && rest.Principal?.[0] !== "*" ? [rest] : []);

/** Every part is there, no document is empty, and all that is named exists. */
export function isWhole(account) {
  const { policies, held, groups, roles, users, bucket, controlLevels = [] } = account;
  if (!(policies && held && groups && roles && users && bucket?.statements)) return false;
  const documents = [...Object.values(policies), ...Object.values(roles), ...controlLevels];
  const present = [...users, ...[policies, groups, roles].flatMap(Object.keys)];
  const mentioned = [...(JSON.stringify(account).match(/\b[ugrp]\d+\b/g) ?? []), ...Object.values(held).flat()];
  return documents.every((statements) => statements.length > 0) && mentioned.every((name) => present.includes(name));
}

export function shrink(account, stillFails, isSound = isWhole) {
  for (const smaller of withOneLess(account)) {
    if (isSound(smaller) && stillFails(smaller)) return shrink(smaller, stillFails, isSound);
  }
  return account;
}

function statementInShort({ Effect, Action, NotAction, Resource, Principal, Condition }) {
  const json = (label, value) => value && `${label} ${JSON.stringify(value).replaceAll('"', "")}`;
  const parts = [Effect, Action ?? `all but ${NotAction}`, Resource && `on ${Resource}`, json("to", Principal)];
  return [...parts, json("if", Condition)].filter(Boolean).join(" ").replaceAll(`acs:ram::${ACCOUNT}:`, "");
}

export function accountInShort({ policies, held, groups, roles, users, bucket, controlLevels = [], ...switches }) {
  const document = (title, statements) => [title, ...statements.map((each) => `  ${statementInShort(each)}`)];
  const holdersOf = (policy) => Object.keys(held).filter((holder) => held[holder].includes(policy));
  const { statements, ...bucketSwitches } = bucket;
  return [
    `users ${users}; groups ${JSON.stringify(groups)}; account ${JSON.stringify(switches)}`,
    ...Object.entries(policies).flatMap(([name, its]) => document(`policy/${name}, held by [${holdersOf(name)}]`, its)),
    ...Object.entries(roles).flatMap(([name, trust]) => document(`trust of role/${name}`, trust)),
    ...controlLevels.flatMap((level) => document("control policy", level)),
    ...document(`bucket ${JSON.stringify(bucketSwitches)}`, statements),
  ].join("\n");
}
