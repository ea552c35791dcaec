import { posix } from "node:path";
import type { Template } from "../../shared/analyzer/check/template.js";
import { LIMITS, Refusal } from "../limits.js";
import { TERRAFORM_FILE } from "../recognize.js";
import { ALWAYS, TemplateBuilder } from "../template-builder.js";
import { type Folder, type Project, skim } from "../terraform/project.js";
import { fingerprint } from "../values/equality.js";
import { decodeJson } from "../values/json.js";
import type { Text } from "../values/text.js";
import { entriesOf, member, type Value } from "../values/value.js";
import { decodeYaml } from "../values/yaml.js";
import { Stack } from "./stack.js";

const NESTED_STACKS = ["ALIYUN::ROS::Stack", "ALIYUN::ROS::StackGroup"];

function decode(source: Text): Value {
  return /^\s*\{\s*"/.test(source.text) ? decodeJson(source) : decodeYaml(source);
}

/** A ROS template, and the Terraform that it wraps, if any. Nothing for a file that only mentions one. */
export function readRos(source: Text): { template: Template; project?: Project } | undefined {
  const root = decode(source);
  if (root.kind !== "mapping" || !root.entries.has("ROSTemplateFormatVersion")) return undefined;
  const builder = new TemplateBuilder(source.at.file);
  readStack(new Stack(root, builder.evaluation), builder, () => true, 0);
  const workspace = member(root, "Workspace");
  return { template: builder.template, project: workspace && projectOf(workspace) };
}

function readStack(stack: Stack, builder: TemplateBuilder, isCreated: () => boolean, depth: number): void {
  const resources = stack.section("Resources");
  if (resources.kind === "unknown" && resources.hole.fault) builder.template.faults.push(resources.hole.fault);
  for (const [{ text: name }, declared] of entriesOf(resources)) {
    if (declared.kind === "unknown" && declared.hole.fault) builder.template.faults.push(declared.hole.fault);
    const resource = stack.resource(name);
    const condition = member(declared, "Condition");
    // A condition that its defaults make false hides nothing: the caller may turn it on.
    const exists = (): boolean => {
      const value = condition && stack.condition(condition);
      if (!value || value.kind === "unknown") return isCreated() && (!value || stack.evaluation.isTrue(value));
      return isCreated() && (stack.evaluation.isTrue(value) || stack.evaluation.choose(fingerprint(condition)));
    };
    if (resource?.type) builder.add(resource, resource.type, ALWAYS, exists);

    const body = member(member(declared, "Properties"), "TemplateBody");
    if (!resource || !body || !NESTED_STACKS.includes(resource.typeName)) continue;
    builder.guarded(resource, {}, () => {
      if (depth >= LIMITS.moduleDepth)
        throw new Refusal(`stacks nest deeper than the limit of ${LIMITS.moduleDepth}`, resource.at);
      const template = body.kind === "text" ? decode(body) : body;
      const given = (parameter: string): Value | undefined => member(member(resource, "Parameters"), parameter);
      readStack(
        new Stack(template, stack.evaluation, { prefix: `${resource.address}/`, given }),
        builder,
        exists,
        depth + 1,
      );
    });
  }
}

/** A `Workspace` holds the text of each file by its path. */
function projectOf(workspace: Value): Project {
  const texts = new Map(
    entriesOf(workspace).flatMap(([path, text]): [string, Text][] =>
      text.kind === "text" ? [[posix.normalize(path.text), text]] : [],
    ),
  );
  const folders = new Map<string, Folder>();
  for (const [path, text] of texts) {
    if (!TERRAFORM_FILE.test(path)) continue;
    const folder = folders.get(posix.dirname(path)) ?? { path: posix.dirname(path), files: [] };
    folder.files.push({ name: posix.basename(path), text: () => text, ...skim(text.text) });
    folders.set(folder.path, folder);
  }
  return {
    folders: [...folders.values()],
    folderAt: (path) => folders.get(posix.join(path, ".").replace(/\/$/, "")),
    diskAt: (root) => ({
      read: (path) => texts.get(posix.join(root.path, path)) ?? "no such file in the Workspace",
      list(path) {
        const relative = [...texts.keys()].map((each) => posix.relative(posix.join("/", root.path, path), `/${each}`));
        return relative.filter((each) => !each.startsWith("../"));
      },
    }),
  };
}
