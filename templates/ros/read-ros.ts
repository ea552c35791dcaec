import { posix } from "node:path";
import type { Template } from "../../shared/analyzer/check/template.js";
import { withoutFence } from "../../shared/policy/source/fence.js";
import { LIMITS, Refusal } from "../limits.js";
import { asItLooks } from "../look-alikes.js";
import { TERRAFORM_FILE, whyTerraformIgnores } from "../recognize.js";
import { ALWAYS, TemplateBuilder } from "../template-builder.js";
import { type Folder, type Project, skim } from "../terraform/project.js";
import { fingerprint } from "../values/equality.js";
import { decodeJson, refusing } from "../values/json.js";
import { sourceOf, type Text } from "../values/text.js";
import { entriesOf, member, type Value } from "../values/value.js";
import { decodeYaml } from "../values/yaml.js";
import { isCall, Stack } from "./stack.js";
import { structureFaults } from "./structure.js";

const NESTED_STACKS = ["ALIYUN::ROS::Stack", "ALIYUN::ROS::StackGroup"];

/** Comments may come before the opening brace. */
const JSON_START = /^(\s*\/\/.*\n|\s*\/\*([^*]|\*(?!\/))*\*\/)*\s*\{\s*["/]/;

const PART_OF_TEMPLATE = /ROSTemplateFormatVersion|ALIYUN::/;

function decode(typed: Text): Value {
  const source = { ...typed, text: refusing(() => withoutFence(sourceOf(typed), PART_OF_TEMPLATE)) };
  return JSON_START.test(asItLooks(source.text.trimStart().slice(0, 4096))) ? decodeJson(source) : decodeYaml(source);
}

/** A look-alike may have joined the version's key to its value, or made one text of the whole file. */
function isTemplate(root: Value): boolean {
  const names = root.kind === "text" ? [root] : entriesOf(root).map(([key]) => key);
  return names.some(({ text }) => /(^|[\s"'])ROSTemplateFormatVersion\b/.test(asItLooks(text)));
}

/** A ROS template, and the Terraform that it wraps. Nothing for a file that only mentions one. */
export function readRos(source: Text): { template: Template; projects: Project[] } | undefined {
  const root = decode(source);
  if (!isTemplate(root)) return undefined;
  const builder = new TemplateBuilder(source.at.file);
  const projects: Project[] = [];
  readStack(new Stack(root, builder.evaluation), { builder, projects }, () => true, 0);
  return { template: builder.template, projects };
}

/** Where a template and the stacks inside it put what they hold. */
interface Found {
  builder: TemplateBuilder;
  projects: Project[];
}

function readStack(stack: Stack, found: Found, isCreated: () => boolean, depth: number): void {
  const { builder, projects } = found;
  for (const fault of structureFaults(stack.template)) builder.template.faults.push(fault);
  const workspace = member(stack.template, "Workspace");
  if (workspace) projects.push(projectOf(workspace));
  for (const [{ text: name }, declared] of entriesOf(stack.section("Resources"))) {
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
      const computed = isCall(body) ? stack.evaluate(body) : body;
      const template = computed.kind === "text" ? decode(computed) : computed;
      const given = (parameter: string): Value | undefined => member(member(resource, "Parameters"), parameter);
      readStack(
        new Stack(template, stack.evaluation, { prefix: `${resource.address}/`, given }),
        found,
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
    if (!TERRAFORM_FILE.test(path) || whyTerraformIgnores(path)) continue;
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
