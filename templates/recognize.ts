// What can be told of a file without loading a reader.

export const TERRAFORM_FILE = /\.tf(vars)?(\.json)?$/;
export const YAML_FILE = /\.(ya?ml|template)$/i;

/** Whether a text may be a plan, a state or a ROS template. Its reader has the last word. */
export function guessTemplate(text: string): "plan" | "ros" | undefined {
  const isJson = /^\s*\{/.test(text);
  if (isJson && /"(terraform_version|planned_values|resource_changes|root_module)"\s*:/.test(text)) return "plan";
  return /(^|[{,])[ \t]*["']?ROSTemplateFormatVersion["']?\s*:/m.test(text) ? "ros" : undefined;
}
