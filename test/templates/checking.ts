import { readPolicyFiles } from "../../cli/input/policy-files.js";
import { withExpressions } from "../../shared/analyzer/check/template.js";
import { checkPolicies } from "../../shared/analyzer/check.js";
import { folderWith } from "../pipeline/input/files.js";

type Files = Record<string, unknown> | string;

const named = (files: Files) => (typeof files === "string" ? { "main.tf": files } : files);

/** Reads files from inside a folder that holds them, so that paths are short. A lone text is main.tf. */
export async function read(files: Files, paths = ["."], prepare = () => {}) {
  const before = process.cwd();
  process.chdir(folderWith(named(files)));
  try {
    prepare();
    return await readPolicyFiles(paths);
  } finally {
    process.chdir(before);
  }
}

export async function check(files: Files, paths?: string[], { prepare, settings } = {} as never) {
  const { files: policies, ...rest } = await read(files, paths, prepare);
  const report = checkPolicies(policies, { runId: "run", time: "2026-12-21T00:00:00Z", settings, ...rest });
  const sourceLine = rest.quoter?.(report.findings.flatMap(({ locations }) => locations));
  return {
    ...report,
    sourceLine,
    states: report.documents?.map(({ address, kind, state }) => `${address} ${kind} ${state}`),
    messages: report.gaps.map(({ message }) => message),
    find: (rule, subject = "") => report.findings.find((each) => each.rule === rule && each.subject.endsWith(subject)),
    /** The text that a finding's first location covers. */
    underlined({ locations: [{ file, line, column, length }] }) {
      return `${file}:${line} ${sourceLine(file, line).slice(column - 1, column - 1 + length)}`;
    },
  };
}

/** What an expression comes to in each branch, with unknown values written as their expressions. */
export async function valuesOf(expression: string, rest = "", files = {}) {
  const main = `resource "alicloud_ram_user" "probe" {\n  name = jsonencode([${expression}\n])\n}\n${rest}`;
  const [{ declarations, faults, unknowns }] = (await read({ "main.tf": main, ...files })).templates;
  if (faults.length > 0) throw new Error(faults[0].reason);
  const quoted = (json) =>
    json.replace(/"(?:[^"\\]|\\.)*"|zq[a-p]{12}/g, (part) => (part[0] === "z" ? `"${part}"` : part));
  const spelled = (_, value) => (typeof value === "string" ? withExpressions(value, unknowns) : value);
  return declarations
    .filter(({ address }) => address === "alicloud_ram_user.probe")
    .map(({ name }) => JSON.parse(quoted(name), spelled)[0]);
}

export const statement = (action, resource = '"*"', effect = "Allow", more = "") =>
  `{ Effect = "${effect}", Action = ${action}, Resource = ${resource} ${more} }`;

export const document = (...statements) => `jsonencode({ Version = "1", Statement = [${statements.join(", ")}] })`;

export const resource = (type, name, ...lines) => `resource "alicloud_${type}" "${name}" {\n${lines.join("\n")}\n}\n`;

export const policy = (name, text, ...lines) => resource("ram_policy", name, `policy_document = ${text}`, ...lines);

export const attach = (name, kind, holder, held, ...lines) =>
  resource(`ram_${kind}_policy_attachment`, name, `${kind}_name = ${holder}`, `policy_name = ${held}`, ...lines);

export const role = (name, principal, ...lines) =>
  resource(
    "ram_role",
    name,
    `role_name = "${name}"`,
    `document = ${document(`{ Effect = "Allow", Action = "sts:AssumeRole", Principal = ${principal} }`)}`,
    ...lines,
  );
