import { gapAt, type Template } from "../shared/analyzer/check/template.js";
import { cached } from "../shared/collections/cached.js";
import type { Location } from "../shared/formats/finding.js";
import type { Gap } from "../shared/formats/report.js";
import { faultOf } from "./document.js";
import { CheckedPaths, type TerraformFile } from "./local-project.js";
import { TERRAFORM_FILE } from "./recognize.js";
import { readRos } from "./ros/read-ros.js";
import { readPlan } from "./terraform/plan.js";
import { foldersThatMatter, type Project } from "./terraform/project.js";
import { fileText } from "./values/text.js";

/** A file that may be a plan, a state or a ROS template. */
export interface Candidate {
  path: string;
  text: string;
  guess: "plan" | "ros";
}

export interface Templates {
  templates: Template[];
  /** Files that could not be read at all. */
  gaps: Gap[];
  /** The paths of the candidates that were what they seemed. */
  taken: Set<string>;
  /** The real paths of the files that Terraform code reads, which are judged there and not on their own. */
  included: Set<string>;
  /** Gives the lines to show under findings with these locations. */
  quoter(locations: Location[]): (file: string, line: number) => string | undefined;
}

/** `roots` are the real paths of all that is being checked. */
export async function readTemplates(
  terraformFiles: TerraformFile[],
  candidates: Candidate[],
  roots: string[],
): Promise<Templates> {
  const checked = new CheckedPaths(roots);
  const templates = await readTerraform(checked.project(terraformFiles));
  const gaps: Gap[] = [];
  const taken = new Set(candidates.map(({ path }) => path));
  const holdsValues = ([path, text]: [string, string]): boolean =>
    !/\.tf(\.json)?$/.test(path) && (TERRAFORM_FILE.test(path) || !text.includes("Statement"));
  const secretive = new Set([...checked.texts].filter(holdsValues).map(([path]) => path));

  for (const { path, text, guess } of candidates) {
    checked.texts.set(path, text);
    if (guess === "plan") secretive.add(path);
    try {
      const plan = guess === "plan" ? readPlan(fileText(path, text)) : undefined;
      const { template, projects = [] } = plan ? { template: plan } : (readRos(fileText(path, text)) ?? {});
      if (template) templates.push(template);
      else taken.delete(path);
      for (const project of projects) {
        for (const wrapped of await readTerraform(project)) templates.push({ ...wrapped, path });
      }
    } catch (error) {
      gaps.push(gapAt(faultOf(error)));
    }
  }
  return { templates, gaps, taken, included: checked.included, quoter: quoting(checked.texts, secretive) };
}

/** The parser takes a while to load, so it waits until there is something for it. */
async function readTerraform(project: Project): Promise<Template[]> {
  if (foldersThatMatter(project).size === 0) return [];
  const { readProject } = await import("./terraform/read-project.js");
  return readProject(project);
}

/** Of a plan, a state or a file of values or data, only what findings point at is shown: its neighbours may be secrets. */
function quoting(texts: Map<string, string>, secretive: Set<string>): Templates["quoter"] {
  const lines = new Map<string, string[] | undefined>();
  return (locations) => (file, line) => {
    const whole = cached(lines, file, () => texts.get(file)?.split("\n"))?.[line - 1];
    if (whole === undefined || !secretive.has(file)) return whole;
    const shown = locations
      .filter((each) => each.file === file && each.line === line)
      .sort((a, b) => a.column - b.column);
    return shown.reduce(
      (text, { column, length }) =>
        text.padEnd(column - 1) + whole.slice(Math.max(text.length, column - 1), column - 1 + length),
      "",
    );
  };
}
