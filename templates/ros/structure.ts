import type { Fault } from "../../shared/analyzer/check/template.js";
import { nearest } from "../../shared/policy/nearest.js";
import { describeLookAlike, LOOK_ALIKE, whyMisleading } from "../look-alikes.js";
import { whyTerraformIgnores } from "../recognize.js";
import { pastedFaultIn } from "../values/pasted.js";
import type { Text } from "../values/text.js";
import { type Entry, entriesOf, member, type Value } from "../values/value.js";
import { RESOURCE_TYPES } from "./resource-types.js";

// The reader looks only for what it knows, so a policy that is in the wrong place would pass unseen.

const MAPPING_SECTIONS = ["Parameters", "Mappings", "Conditions", "Locals", "Resources", "Workspace"];
const OTHER_SECTIONS = ["ROSTemplateFormatVersion", "Description", "Metadata", "Transform", "Rules", "Outputs"];
const SECTIONS = [...MAPPING_SECTIONS, ...OTHER_SECTIONS];
const RESOURCE_KEYS = [
  "Type",
  "Properties",
  "Condition",
  "Count",
  "DependsOn",
  "DeletionPolicy",
  "UpdatePolicy",
  "Metadata",
  "Description",
  "Version",
];

/** What is out of place in a template. One pasted character can displace all that follows, so it is named alone. */
export function structureFaults(template: Value): Fault[] {
  const pasted = pastedFaultIn(template);
  if (pasted) return [pasted];
  const stray = member(template, "Resources") ? undefined : member(member(template, "Metadata"), "Resources");
  return [
    ...unlessMapping("the template", template),
    ...entriesOf(template).flatMap(([key]) => unlessAmong(SECTIONS, key, "a section of a ROS template")),
    ...MAPPING_SECTIONS.flatMap((name) => unlessMapping(name, member(template, name))),
    ...(stray?.kind === "mapping" ? [{ at: stray.at, reason: "Resources is indented under Metadata" }] : []),
    ...entriesOf(member(template, "Parameters")).flatMap(([{ text }, each]) => unlessMapping(text, each)),
    ...entriesOf(member(template, "Resources")).flatMap(resourceFaults),
    ...entriesOf(member(template, "Workspace")).flatMap(([{ text, at }, content]) => {
      const reason = "size" in content ? `${text} is not the text of a file` : whyTerraformIgnores(text);
      return reason ? { at, reason } : repeated(content);
    }),
  ];
}

function resourceFaults([{ text: name, at }, resource]: Entry): Fault[] {
  if (resource.kind !== "mapping" && resource.kind !== "null") return unlessMapping(name, resource);
  const type = member(resource, "Type");
  if (type?.kind === "unknown") return repeated(type);
  if (type?.kind !== "text" || type.text === "") return [{ at, reason: `the resource ${name} has no Type` }];

  const known = RESOURCE_TYPES.get(type.text);
  const meant = known ? undefined : nearest(type.text.trim(), RESOURCE_TYPES.keys(), 0);
  const reason = whyMisleading(type.text) ?? (meant && `the Type of ${name} must be written ${meant}`);
  if (reason) return [{ at: type.at, reason }];

  // Of other resources, a stray key matters only if it is a resource that is read, indented too far.
  const keys = entriesOf(resource).filter(([, inner]) => {
    const innerType = member(inner, "Type");
    if (innerType?.kind === "text") return RESOURCE_TYPES.has(innerType.text);
    return known !== undefined;
  });
  return [
    ...keys.flatMap(([key]) => unlessAmong(RESOURCE_KEYS, key, `a key of a resource, so ${name} is not fully read`)),
    ...(known ? unlessMapping(`Properties of ${name}`, member(resource, "Properties")) : []),
  ];
}

function unlessAmong(names: string[], { text, at }: Text, what: string): Fault[] {
  if (names.includes(text)) return [];
  const meant = nearest(text, names);
  return [{ at, reason: `${text} is not ${what}: ${meant ? `did you mean ${meant}?` : "check its indentation"}` }];
}

function unlessMapping(what: string, value: Value | undefined): Fault[] {
  if (!value || value.kind === "mapping" || value.kind === "null") return [];
  if (value.kind === "unknown") return repeated(value);
  const [lookAlike] = value.kind === "text" ? (value.text.match(LOOK_ALIKE) ?? []) : [];
  const hint = lookAlike ? `, and holds ${describeLookAlike(lookAlike)}` : "";
  return [{ at: value.at, reason: `${what} is not a mapping${hint}` }];
}

/** The value of a repeated key is unknown, and carries its fault. */
function repeated(value: Value): Fault[] {
  return value.kind === "unknown" && value.hole.fault ? [value.hole.fault] : [];
}
