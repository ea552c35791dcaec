import { nearest } from "../nearest.js";
import { valuesNamed } from "./elements.js";
import { itemsOf, type Json, membersOf, readJson } from "./json.js";
import { PolicySyntaxError, type Source, stringSource } from "./source.js";

/** Where saved replies keep a document, best first: GetPolicy's `Policy.PolicyDocument` is deprecated. */
const WRAPPERS = [
  "PolicyDocument",
  "AssumeRolePolicyDocument",
  "DefaultPolicyVersion",
  "PolicyVersion",
  "Role",
  "Policy",
  "body",
];

/** Other JSON has strings under `body` or `policy` too, and they must not be refused as broken policies. */
const LOOKS_LIKE_DOCUMENT = /["“]\s*(Version|Statement)\s*\\*["”]/i;

export interface Document {
  root: Json;
  source: Source;
  roleArn?: string;
}

/** Finds the policy document in a file: the whole of it, a JSON string, or a part of a saved reply. */
export function findDocument(source: Source): Document {
  const root = readJson(source);
  const document = search(root, source);
  if (!document) throw new PolicySyntaxError("this is no policy: it has no Statement", root.at, "not-a-policy");
  refuseAws(document.root);
  return document;
}

function search(value: Json, source: Source, wrapper = ""): Document | undefined {
  if (value.type === "string") {
    const isDocument = wrapper.endsWith("Document") ? value.text !== "" : LOOKS_LIKE_DOCUMENT.test(value.text);
    if (!isDocument) return undefined;
    const inner = stringSource(source, value.offset, value.text);
    return search(readJson(inner), inner);
  }
  if (value.type === "list") {
    if (!value.items.some((item) => item.type === "object" && (isStatement(item) || search(item, source))))
      return undefined;
    throw new PolicySyntaxError('expected one policy, {"Version": "1", "Statement": [...]}, found a list', value.at);
  }
  if (valuesNamed(value, "Statement").length > 0) return { root: value, source };
  for (const name of WRAPPERS) {
    const [first, second] = valuesNamed(value, name).flatMap((inner) => search(inner, source, name) ?? []);
    if (second) throw new PolicySyntaxError(`${name} is repeated: keep one policy in a file`, second.root.at);
    if (!first) continue;
    const [arn] = valuesNamed(value, "Arn");
    return arn?.type === "string" ? { ...first, roleArn: arn.text } : first;
  }
  refuseBrokenPolicy(value);
  return undefined;
}

function isStatement(value: Json): boolean {
  return valuesNamed(value, "Effect").length > 0 && valuesNamed(value, "Action", "NotAction").length > 0;
}

/** What was plainly meant as a policy must not be passed over as some other JSON. */
function refuseBrokenPolicy(value: Json): void {
  if (isStatement(value)) {
    throw new PolicySyntaxError('this is a lone statement: put it in {"Version": "1", "Statement": [...]}', value.at);
  }
  for (const { key, value: inner } of membersOf(value)) {
    if (nearest(key.text, ["Statement"]) && itemsOf(inner).some(isStatement)) {
      throw new PolicySyntaxError(`unknown element "${key.text}": did you mean "Statement"?`, key.at);
    }
  }
  if (membersOf(value).some(({ key, value }) => key.text === "Version" && "text" in value && value.text === "1")) {
    throw new PolicySyntaxError("the policy has no Statement", value.at);
  }
}

function refuseAws(root: Json): void {
  const [version] = valuesNamed(root, "Version");
  if (version && "text" in version && version.text === "1") return;
  if (findText(root, /^acs:/)) return;
  const sign = (version && findText(version, /^(2012|2008)-10-17$/)) ?? findText(root, /^arn:aws/);
  if (sign) throw new PolicySyntaxError("this is an AWS IAM policy, not an Alibaba Cloud RAM policy", sign.at);
}

function findText(value: Json, pattern: RegExp): Json | undefined {
  if ("text" in value) return pattern.test(value.text) ? value : undefined;
  for (const inner of value.type === "list" ? value.items : value.members.map((member) => member.value)) {
    const found = findText(inner, pattern);
    if (found) return found;
  }
  return undefined;
}
