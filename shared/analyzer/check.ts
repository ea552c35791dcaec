import { accountNamedBy } from "../access/arns.js";
import { type Account, type AccountPolicy, standIn } from "../account/account.js";
import type { Gap, Report } from "../formats/report.js";
import { withDefaults } from "../formats/settings.js";
import { gapsInWords } from "../formats/words/gaps.js";
import type { Policy } from "../policy/policy.js";
import { EXAMPLE_ACCOUNT } from "../policy/readable.js";
import { createAudit } from "../rules/audit.js";
import { checkTemplates } from "./check/check-template.js";
import type { Template } from "./check/template.js";
import { makeReport, type RunOptions } from "./make-report.js";
import { runRules } from "./run-rules.js";

export interface PolicyFile {
  name: string;
  policy: Policy;
}

export interface CheckOptions extends RunOptions {
  /** The files are held by one identity. */
  together?: boolean;
  /** Files that could not be read. */
  gaps?: Gap[];
  skippedFiles?: number;
  /** Terraform folders, plans and ROS templates, each an account of its own. */
  templates?: Template[];
}

/** Audits policy files, each as if someone held it. */
export function checkPolicies(files: PolicyFile[], options: CheckOptions): Report {
  const settings = withDefaults(options.settings);
  const policies = files.map(
    ({ name, policy }): AccountPolicy => ({
      name,
      subject: `policy/${name}`,
      type: "Custom",
      description: "",
      text: policy.text,
      parsed: policy,
      attachments: [],
      holders: [],
    }),
  );
  const sets = options.together ? [policies] : policies.map((policy) => [policy]);
  const audits = sets.map((set) => createAudit(accountHolding(set), settings, options.time));
  // No account goes into the ids, so that editing an ARN in a file does not rename its findings.
  const findings = audits.flatMap((audit) => runRules(audit, options.time, ""));
  const gaps = audits.flatMap((audit) => gapsInWords(audit.account.gaps, audit.language));
  const declared = checkTemplates(options.templates ?? [], settings, options.time);
  return makeReport(options, {
    run: {
      accountId: accountIdOf(policies),
      source: "files",
      previous: { state: "none" },
      skippedFiles: options.skippedFiles ?? 0,
    },
    gaps: [...(options.gaps ?? []), ...gaps, ...declared.gaps],
    policies: [...policies, ...declared.policies],
    identities: declared.identities,
    findings: [...findings, ...declared.findings],
    ...(options.templates?.length && { documents: declared.documents }),
  });
}

function accountIdOf(documents: AccountPolicy[]): string {
  return accountNamedBy(documents.map(({ parsed }) => parsed as Policy)) ?? EXAMPLE_ACCOUNT;
}

function accountHolding(documents: AccountPolicy[]): Account {
  const policies = documents.filter(({ parsed }) => parsed?.kind === "identity");
  const holder = standIn(policies);
  for (const policy of policies) policy.holders.push(holder);
  const trusts = documents.filter(({ parsed }) => parsed?.kind === "trust");
  const buckets = documents
    .filter(({ parsed }) => parsed?.kind === "bucket")
    .map(({ name, subject, text, parsed }) => ({ name, subject, text, parsed, blockPublicAccess: false }));
  return { id: accountIdOf(documents), source: "files", policies, identities: [], trusts, buckets, gaps: [] };
}
