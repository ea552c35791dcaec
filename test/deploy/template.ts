// Resolves a ROS template as ROS would, as far as ours need it: parameters, Ref and Fn::Sub.
import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { REGION } from "../cloud/wire.js";

interface Parameter {
  Default?: unknown;
  AllowedPattern?: string;
}

export function resourcesOf(path: string, accountId: string, given: Record<string, unknown>) {
  const template = parse(readFileSync(path, "utf8"));
  const declared: Record<string, Parameter> = template.Parameters;
  const values = new Map<string, unknown>([
    ["ALIYUN::TenantId", accountId],
    ["ALIYUN::Region", REGION],
  ]);
  for (const name of new Set([...Object.keys(declared), ...Object.keys(given)])) {
    const value = given[name] ?? declared[name]?.Default;
    const fits =
      declared[name] && value !== undefined && new RegExp(declared[name].AllowedPattern ?? "").test(String(value));
    if (!fits) throw new Error(`${path}: the parameter ${name} is unknown, missing or refused`);
    values.set(name, value);
  }
  function lookUp(name: string) {
    if (!values.has(name)) throw new Error(`${path}: nothing is called ${name}`);
    return values.get(name);
  }
  return JSON.parse(JSON.stringify(template.Resources), (_, node) => {
    if (node?.Ref) return lookUp(node.Ref);
    return node?.["Fn::Sub"]?.replace(/\$\{(.+?)\}/g, (_: string, name: string) => lookUp(name)) ?? node;
  });
}
