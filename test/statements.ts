// Short ways to write policies in tests.
import { parsePolicy } from "../shared/policy/source/parse.js";

export const ACCOUNT = "1000000000000001";
export const OFFICE = "203.0.113.0/24";

const statement =
  (Effect) =>
  (Action, Resource = "*", Condition = undefined) => ({ Effect, Action, Resource, Condition });
export const allow = statement("Allow");
export const deny = statement("Deny");
export const trusting = (Principal, Condition = undefined) => ({
  Effect: "Allow",
  Action: "sts:AssumeRole",
  Principal,
  Condition,
});

export const fromIp = (...ranges) => ({ IpAddress: { "acs:SourceIp": ranges } });
export const notFromIp = (...ranges) => ({ NotIpAddress: { "acs:SourceIp": ranges } });
export const withoutMfa = { Bool: { "acs:MFAPresent": "false" } };

export const oss = (path) => `acs:oss:*:*:${path}`;
export const wholeBucket = (name) => [oss(name), oss(`${name}/*`)];
export const ram = (path, account = ACCOUNT) => `acs:ram::${account}:${path}`;

export const documentOf = (...Statement) => JSON.stringify({ Version: "1", Statement }, null, 2);
export const policyOf = (...statements) => parsePolicy(documentOf(...statements));
