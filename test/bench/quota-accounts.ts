import { readFileSync } from "node:fs";
import { syntheticAccount } from "./synthetic-account.js";

/** The generated account and, where BENCH_POLICIES names a JSON Lines file, the same with that file's `text`s. */
export function accountsAtTheQuotas() {
  const generated = syntheticAccount(1);
  const given = process.env.BENCH_POLICIES;
  return [
    ["generated policies", generated],
    ...(given ? [["given policies", withPoliciesFrom(given, generated)]] : []),
  ];
}

function withPoliciesFrom(path, snapshot) {
  const lines = readFileSync(path, "utf8").trim().split("\n");
  const texts = lines
    .map((line) => JSON.parse(line))
    .flatMap(({ kind = "identity", text }) => (kind === "identity" ? text : []));
  return {
    ...snapshot,
    policies: snapshot.policies.map((policy, index) => ({ ...policy, document: texts[index % texts.length] })),
  };
}
