// What a program written against a release (commits df6f54b and f23481e) may use. Nothing is ever taken out of these lists.
const words = (text: string) => text.trim().split(/\s+/);
const under = (parent: string, keys: string[]) => keys.map((key) => `${parent}.${key}`);

export const EXPORTS = words(`
  analyze checkPolicies comparePolicies whoCan createEvaluator parsePolicy PolicySyntaxError reportSchema snapshotSchema
  QuestionError simulate tighten whatCan`);

export const TYPES = words(`
  AnalyzeOptions PreviousRun CheckOptions PolicyFile Comparison Verdict Change Finding Gap Report Settings Waiver
  Snapshot Language RuleId Severity WhoCan WhoCanQuestion Evaluator HeldPolicy Policy Decision Request RequestInput
  Review NamedPolicy SimulateQuestion Simulation Tightened TightenQuestion WhatCan WhatCanQuestion`);

export const FLAGS = {
  scan: words("--format --config --lang --fail-on --snapshot --out --full"),
  check: words("--format --config --lang --fail-on --together"),
  simulate: words(`
    --format --config --lang --policy --snapshot --principal --action --resource --context --resource-group --session-policy`),
  "who-can": words("--format --config --lang --snapshot --action --resource --context"),
  "what-can": words("--format --config --lang --snapshot --principal"),
  tighten: words("--format --config --lang --snapshot --principal"),
  compare: words("--format --config --lang --strict"),
  invoke: words("--format --async --full"),
  rules: words("--format --config --lang"),
};

const RULES = words(`
  full-control broad-wildcard missing-deny-guard missing-ip-limit privilege-escalation open-trust ineffective-deny
  weak-condition invalid-policy unknown-action unused-policy direct-user-attachment
  open-bucket weak-credential ineffective-allow unused-access`);

export const SETTINGS = {
  language: "en",
  timeZone: "Asia/Shanghai",
  trustedNetworks: ["203.0.113.0/24"],
  trustedAccounts: ["2000000000000077"],
  protectedActions: ["rds:DeleteBackup"],
  rules: Object.fromEntries(RULES.map((rule) => [rule, "high"])),
  waivers: [{ rule: "open-trust", subject: "role/*", holders: ["*"], reason: "agreed", expires: "2099-12-31" }],
  read: { buckets: "auto", controlPolicies: true, credentials: false, usage: false },
  usageDays: 60,
  accounts: ["1000000000000002"],
  accountRole: "ram-audit-reader",
};

// Keys are paths in which a list stands for its items.
const REQUEST = words("action resource context");
const COUNTS = words("critical high medium low info new worse unread fixed waived");
const CITATION = words("policy statement effect line column");
const FINDING = [
  ...words("id rule severity message subject holders actions fix.summary fix.statements status firstSeen"),
  ...under("locations", words("policy subject statement line column length")),
  ...under("example", REQUEST),
];
const ACCOUNT = [
  ...words("accountId complete gaps report"),
  ...under("counts", COUNTS),
  ...under("top", words("rule severity status subject")),
];

export const KEYS = {
  report: [
    "schemaVersion",
    ...under("run", words("id accountId complete time source language timeZone rulesOff")),
    ...under("run.previous", words("state runId")),
    ...under("counts", COUNTS),
    ...under("gaps", words("kind subject cause action message")),
    ...under("policies", words("name type subject description document lastRead holders")),
    ...under("policies.attachments", words("principal resourceGroup")),
    ...under("identities", words("name administrator groups serviceLinked trustPolicy")),
    ...under("findings", [...FINDING, "exampleHolder", "worsened"]),
    ...under("findings.path", words("from to technique summary action resource requests locations")),
    ...under("findings.waiver", words("rule subject holders reason expires")),
    ...under("fixed", FINDING),
    ...under("changes", [...words("kind subject verdict principal"), ...under("gained", REQUEST)]),
    ...under("history", words("runId time complete counts")),
    ...under("waivers", words("expired.rule unused.rule")),
  ],
  snapshot: [
    ...words("schemaVersion accountId collectedAt users.name groups.name groups.members gaps"),
    ...under("policies", words("name type description defaultVersion createdAt updatedAt readAt document")),
    ...under("attachments", words("policy policyType principal resourceGroup")),
    ...under("roles", words("name description serviceLinked trustPolicy")),
  ],
  summary: [
    ...words("schemaVersion run.id run.complete run.time run.language run.timeZone gaps"),
    ...under("counts", COUNTS),
    ...under("accounts", ACCOUNT),
  ],
  check: ["run.skippedFiles", ...under("findings", FINDING)],
  simulate: [
    ...words("decision missingKeys notUnderstood gaps"),
    ...under("statements", CITATION),
    ...under("nearMisses", [...CITATION, "element"]),
  ],
  "who-can": [
    ...words("gaps principals.name indirect outsiders nobody notHeld warnings"),
    ...under("principals.via", words("policy group statement line resources conditions unless example")),
  ],
  "what-can": [
    ...words("principal administrator canBecome adds.name adds.path adds.services escalation.path escalation.certain"),
    ...words("notHeld gaps"),
    ...under("services", words("service classes resources conditions example via")),
  ],
  tighten: words(`
    document removed keptUnseen givenUp givenUpActions narrower policy holders otherHolders system usageDays unknown`),
  compare: [...words("verdict gains cannotExist undecided"), ...under("gained", REQUEST), ...under("lost", REQUEST)],
  rules: under("rules", words("id title why quiet severity cis before.statements before.heldBy after.statements")),
  scanReply: [...words("runId complete location"), ...under("accounts", ACCOUNT)],
  scanAccountReply: ACCOUNT,
  logLine: [...words("event runId complete outcome accounts gaps location seconds requestId"), ...COUNTS],
  webhook: [...words("text runId complete location"), ...under("counts", COUNTS), ...under("accounts", ACCOUNT)],
};

export const CSV_COLUMNS = `Severity,Status,Rule,Title,Subject,Finding,Holder count,Holders,Location,Action,Resource,\
Context,Actions,Escalation path,How to fix,Statements to append,First seen,Waiver,Waiver expires,Account,Finding ID`.split(
  ",",
);
