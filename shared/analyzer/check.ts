import { accountIdOfFiles } from "../access/arns.js";
import type { AccountPolicy } from "../account/account.js";
import { accountOfFiles } from "../account/from-files.js";
import type { Gap, Report } from "../formats/report.js";
import { withDefaults } from "../formats/settings.js";
import { gapsInWords } from "../formats/words/gaps.js";
import type { Policy } from "../policy/policy.js";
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
      attachments: [],
      holders: [],
    }),
  );
  const sets = options.together ? [files] : files.map((file) => [file]);
  const audits = sets.map((set) =>
    createAudit(accountOfFiles(accountIdOfFiles(set), set).account, settings, options.time),
  );
  // No account goes into the ids, so that editing an ARN in a file does not rename its findings.
  const findings = audits.flatMap((audit) => runRules(audit, options.time, ""));
  const gaps = audits.flatMap((audit) => gapsInWords(audit.permissions.gaps, audit.language));
  const declared = checkTemplates(options.templates ?? [], settings, options.time);
  return makeReport(options, {
    run: {
      accountId: accountIdOfFiles(files),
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
