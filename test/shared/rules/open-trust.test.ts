import { expect, test } from "vitest";
import { analyze, checkPolicies, parsePolicy } from "../../../shared/index.js";
import { ACCOUNT, allow, documentOf, ram, trusting } from "../../statements.js";
import { audit, found, snapshotOf, TIME } from "../accounts.js";

const partner = { RAM: ram("root", "42") };
const oidc = { Federated: ram("oidc-provider/ci") };
const subject = (pattern, issuer = "https://oidc.example.com") =>
  trusting(oidc, { StringEquals: { "oidc:iss": issuer }, StringLike: { "oidc:sub": pattern } });
const GITHUB = "https://token.actions.githubusercontent.com";
const severity = (statement, options) =>
  found(
    audit(
      { policies: { p: [allow("ecs:DescribeInstances")] }, roles: { r: [statement] }, held: { "role/r": ["p"] } },
      options,
    ),
    "open-trust",
    "role/r",
  )?.severity ?? "quiet";

test.each([
  ["anyone", trusting({ RAM: "*" }), "critical"],
  ["any account's root", trusting({ RAM: ram("root", "*") }), "critical"],
  ["anyone in the directory", trusting({ RAM: "*" }, { StringEquals: { "acs:PrincipalRDId": "rd-1" } }), "quiet"],
  ["anyone in any directory", trusting({ RAM: "*" }, { StringLike: { "acs:PrincipalRDId": "rd-*" } }), "critical"],
  [
    "any account's role of one name",
    trusting({ RAM: "*" }, { StringLike: { "acs:PrincipalARN": ram("role/ci", "*") } }),
    "critical",
  ],
  [
    "a partner picked by its ARN",
    trusting({ RAM: "*" }, { StringLike: { "acs:PrincipalARN": ram("*", "42") } }),
    "high",
  ],
  [
    "its own roles picked by ARN",
    trusting({ RAM: "*" }, { StringLike: { "acs:PrincipalARN": ram("role/*") } }),
    "quiet",
  ],
  ["a partner", trusting(partner), "high"],
  ["a partner with an external id", trusting(partner, { StringEquals: { "sts:ExternalId": "x" } }), "quiet"],
  ["a partner with any external id", trusting(partner, { StringLike: { "sts:ExternalId": "*" } }), "high"],
  [
    "a partner whose external id is optional",
    trusting(partner, { StringEqualsIfExists: { "sts:ExternalId": "x" } }),
    "high",
  ],
  ["its own account", trusting({ RAM: ram("root") }), "quiet"],
  ["a service", trusting({ Service: "fc.aliyuncs.com" }), "quiet"],
  ["SAML", trusting({ Federated: ram("saml-provider/idp") }), "quiet"],
  ["OIDC with only an audience", trusting(oidc, { StringEquals: { "oidc:aud": "sts.aliyuncs.com" } }), "high"],
  ["OIDC with a subject", trusting(oidc, { StringLike: { "oidc:sub": "repo:acme/*" } }), "quiet"],
  ["another account's service", trusting({ Service: "42@Log.aliyuncs.com" }), "high"],
  ["any account's service", trusting({ Service: "*@log.aliyuncs.com" }), "critical"],
  ["its own account's service", trusting({ Service: `${ACCOUNT}@log.aliyuncs.com` }), "quiet"],
  ["any repository on GitHub", subject("repo:*", GITHUB), "critical"],
  ["any owner with one start on GitHub", subject("repo:acme*", GITHUB), "critical"],
  ["any owner's main branch on GitHub", subject("repo:*/app:ref:refs/heads/main", GITHUB), "critical"],
  ["one open subject among closed ones", subject(["repo:acme/app:*", "*"], GITHUB), "critical"],
  ["any repository of one enterprise's issuer", subject("repo:*", `${GITHUB}/acme`), "high"],
  ["one owner on GitHub", subject("repo:acme/*", GITHUB), "quiet"],
  ["any group on GitLab", subject("project_path:*", "https://gitlab.com"), "critical"],
  ["one group on GitLab", subject("project_path:acme/*", "https://gitlab.com"), "quiet"],
  ["any namespace", subject("system:serviceaccount:*:*"), "high"],
  ["any namespace with one start", subject("system:serviceaccount:orders*"), "high"],
  ["one namespace", subject("system:serviceaccount:orders:*"), "quiet"],
  ["a star that StringEquals reads as text", trusting(oidc, { StringEquals: { "oidc:sub": "repo:*" } }), "quiet"],
])("%s", (_, statement, expected) => expect(severity(statement)).toBe(expected));

test("accounts of the same scan and trustedAccounts are not foreign", () => {
  expect(severity(trusting(partner), { scanAccounts: ["42"] })).toBe("quiet");
  expect(severity(trusting(partner), { settings: { trustedAccounts: ["42"] } })).toBe("quiet");
});

test("a file says whose role it is only when it is a saved reply", () => {
  const document = documentOf(trusting(partner));
  const reply = (account) =>
    JSON.stringify({ Role: { Arn: ram("role/r", account), AssumeRolePolicyDocument: document } });
  const severities = [document, reply("42"), reply("43")].map(
    (text) =>
      checkPolicies([{ name: "r", policy: parsePolicy(text) }], { runId: "run", time: TIME }).findings[0]?.severity,
  );
  expect(severities).toEqual(["low", undefined, "high"]);
});

const bucketFor = (principal) => ({
  buckets: [
    {
      name: "a",
      region: "cn-hangzhou",
      policy: documentOf({ ...allow("oss:GetObject", "acs:oss:*:*:a/*"), Principal: [principal] }),
    },
  ],
});
const holding = (...p) => ({ policies: { p }, held: { "role/r": ["p"] } });

test.each([
  ["is an administrator", holding(allow("*")), {}, "critical"],
  ["can become one", holding(allow("ram:AttachPolicyToRole")), {}, "critical"],
  ["holds nothing", {}, {}, "low"],
  ["may hold something", { gaps: [{ kind: "attachments", cause: "denied", detail: "403" }] }, {}, "high"],
  ["is named by another role", { roles: { next: [trusting({ RAM: ram("role/R") })] } }, {}, "high"],
  ["is named by a bucket", {}, bucketFor(`arn:sts::${ACCOUNT}:assumed-role/r/*`), "high"],
  ["has a namesake elsewhere that a bucket names", {}, bucketFor("arn:sts::43:assumed-role/r/*"), "low"],
])("a partner's role that %s", (_, account, beside, expected) => {
  const snapshot = snapshotOf({ ...account, roles: { r: [trusting(partner)], ...account.roles } });
  const report = analyze({ ...snapshot, ...beside }, { runId: "run", time: TIME });
  expect(found(report, "open-trust", "role/r").severity).toBe(expected);
});

test("anyone is critical though the role holds nothing", () => {
  const finding = found(audit({ roles: { r: [trusting({ RAM: "*" })] } }), "open-trust", "role/r");
  expect(finding).toMatchObject({ severity: "critical", outsiders: ["*"] });
});

test.each([
  ["42", "quiet"],
  ["43", "critical"],
  [undefined, "critical"],
])("the directory's role, with management account %s", (managementAccountId, expected) => {
  const name = "ResourceDirectoryAccountAccessRole";
  const snapshot = snapshotOf({
    policies: { Admin: [allow("*")] },
    roles: { [name]: [trusting(partner)] },
    held: { [`role/${name}`]: ["Admin"] },
  });
  const report = analyze({ ...snapshot, directory: { managementAccountId } }, { runId: "run", time: TIME });
  expect(found(report, "open-trust", `role/${name}`)?.severity ?? "quiet").toBe(expected);
});

test.each([
  ["repo:acme/*", [allow("*")], "medium"],
  ["repo:acme/shop-*:ref:refs/heads/main", [allow("*")], "medium"],
  ["project_path:acme/*:ref_type:branch:ref:main", [allow("*")], "medium"],
  ["repo:acme/*", [allow("ram:AttachPolicyToRole")], "medium"],
  ["repo:acme/*", [allow("oss:*")], undefined],
  ["repo:acme/shop:ref:refs/heads/main", [allow("*")], undefined],
  ["system:serviceaccount:orders:*", [allow("*")], undefined],
])("the company's own %s, on a role that holds %j", (pattern, p, expected) => {
  const report = audit({ ...holding(...p), roles: { r: [subject(pattern, GITHUB)] } });
  expect(found(report, "open-trust", "role/r")?.severity).toBe(expected);
});

test.each([
  ["GitHub", [subject("repo:acme/shop:*", GITHUB)], false],
  [
    "GitHub and a cloud service",
    [subject("repo:acme/shop:*", GITHUB), trusting({ Service: "fc.aliyuncs.com" })],
    false,
  ],
  ["GitHub and the account's users", [subject("repo:acme/shop:*", GITHUB), trusting({ RAM: ram("root") })], true],
  ["the company's own issuer", [subject("system:serviceaccount:orders:api")], true],
])("a role for %s is asked for a network limit, or not", (_, r, isAsked) => {
  const report = audit({ ...holding(allow("oss:PutObject")), roles: { r } });
  expect(found(report, "missing-ip-limit", "policy/p") !== undefined).toBe(isAsked);
});
