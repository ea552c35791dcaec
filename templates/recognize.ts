import { asItLooks } from "./look-alikes.js";

// What can be told of a file without loading a reader.

export const TERRAFORM_FILE = /\.tf(vars)?(\.json)?$/i;
export const VALUE_FILE = /\.tfvars(\.json)?$/i;
export const YAML_FILE = /\.(ya?ml|template)$/i;

/** Terraform loads code only by a lower-case ending. It takes a file of values under any name. */
export function whyTerraformIgnores(path: string): string | undefined {
  const ending = /\.tf(\.json)?$/i.exec(path)?.[0] ?? "";
  const wanted = ending.toLowerCase();
  return ending === wanted ? undefined : `Terraform ignores a file that ends in ${ending}: end its name with ${wanted}`;
}

/** Whether a text may be a plan, a state or a ROS template. Its reader has the last word. */
export function guessTemplate(typed: string): "plan" | "ros" | undefined {
  const text = asItLooks(typed);
  const isJson = /^\s*\{/.test(text);
  if (isJson && /"(terraform_version|planned_values|resource_changes|root_module)"\s*:/.test(text)) return "plan";
  return /(^|[{,])[ \t]*["']?ROSTemplateFormatVersion["']?\s*:/m.test(text) ? "ros" : undefined;
}
