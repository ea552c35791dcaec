import type { Place } from "../../shared/analyzer/check/template.js";
import { type Call, given, knownText, list, mapping, text } from "../terraform/functions/arguments.js";
import { join, replace } from "../terraform/functions/strings.js";
import { combined, index, negated } from "../terraform/operators.js";
import { defaultsOf, restingOn } from "../values/defaults.js";
import { areEqual } from "../values/equality.js";
import type { Evaluation } from "../values/evaluation.js";
import { decodeJson, encodeJson } from "../values/json.js";
import { replaced, split, type Text } from "../values/text.js";
import { asText, entriesOf, itemsOf, listAt, mappingAt, member, type Value } from "../values/value.js";

/** What a function may ask of the template that it stands in. */
export interface StackScope {
  evaluation: Evaluation;
  evaluate(value: Value): Value;
  condition(value: Value): Value;
  reference(name: string, at: Place): Value;
  attribute(resource: string, attribute: string, at: Place): Value;
  section(name: string): Value;
}

export interface RosCall extends Pick<Call, "at" | "label"> {
  stack: StackScope;
}

/** Each takes its argument unevaluated, since `Fn::If` must evaluate only one branch. */
type RosFunction = (argument: Value, call: RosCall) => Value;

function eager(compute: (args: (Value | undefined)[], call: RosCall) => Value): RosFunction {
  return (argument, call) => {
    const value = call.stack.evaluate(argument);
    call.stack.evaluation.handle([value], call.at);
    return compute(itemsOf(value), call);
  };
}

function logical(decisive: boolean): RosFunction {
  return (argument, call) =>
    combined(
      decisive,
      itemsOf(argument).map((each) => call.stack.condition(each)),
      call,
      call.stack.evaluation,
    );
}

function stringOf(value: Value): Text {
  return "size" in value ? encodeJson(value) : asText(value);
}

function substitute(template: Text, variables: Value | undefined, { stack }: RosCall): Text {
  return replaced(template, /\$\{(!?)([^{}]*)\}/g, ([, isLiteral, typed = ""], { at }) => {
    if (isLiteral) return `\${${typed}}`;
    const name = typed.trim();
    const own = variables?.kind === "mapping" ? member(variables, name) : undefined;
    const value = stringOf(own ?? (name.includes(".") ? attributeAt(name, at, stack) : stack.reference(name, at)));
    stack.evaluation.handle([value], at);
    return value;
  });
}

function attributeAt(path: string, at: Place, stack: StackScope): Value {
  const [resource = "", ...attribute] = path.split(".");
  return stack.attribute(resource, attribute.join("."), at);
}

function select(collection: Value | undefined, key: Value | undefined, call: RosCall, otherwise?: Value): Value {
  const of = collection?.kind === "text" ? decodeJson(collection) : given(collection);
  return index(of, given(key), call, call.stack.evaluation, otherwise);
}

export const ROS_FUNCTIONS = new Map<string, RosFunction>(
  Object.entries({
    Ref: eager(([name], { stack, at }) => stack.reference(knownText(name), at)),
    "Fn::GetAtt": eager((args, { stack, at }) => attributeAt(args.map(knownText).join("."), at, stack)),
    "Fn::Sub": eager(([template, variables], call) => substitute(text(template), variables, call)),
    "Fn::Join": eager(([separator, items], { at }) =>
      join(
        text(separator),
        list(items)
          .items.filter(({ kind }) => kind !== "null")
          .map(stringOf),
        at,
      ),
    ),
    "Fn::Split": eager(([separator, value], { at }) =>
      listAt(split(text(value), knownText(separator)), at, text(value).holes[0]),
    ),
    "Fn::Replace": eager(([pairs, value], { stack, at }) =>
      entriesOf(mapping(pairs)).reduce((whole, [old, replacement]) => {
        stack.evaluation.handle([whole], at);
        return replace(whole, old.text, stringOf(replacement));
      }, text(value)),
    ),
    "Fn::Str": (argument, { stack }) => stringOf(stack.evaluate(argument)),

    "Fn::Select": eager(([key, collection, otherwise], call) => select(collection, key, call, otherwise)),
    "Fn::GetJsonValue": eager(([key, json], call) => select(json, key, call)),
    "Fn::FindInMap": eager((keys, call) =>
      keys.reduce((of: Value, key) => select(of, key, call), call.stack.section("Mappings")),
    ),
    "Fn::ListMerge": eager((lists, { at }) => listAt(lists.flatMap(itemsOf), at)),
    "Fn::MergeMap": eager((maps, { at }) =>
      mappingAt(maps.map(mapping).flatMap(entriesOf), at, maps.map(mapping).find(({ open }) => open)?.open),
    ),

    "Fn::If"(argument, { stack, at }) {
      const [name, whenTrue, whenFalse] = itemsOf(argument);
      const condition = stack.condition(given(name));
      const chosen = stack.evaluate(given(stack.evaluation.isTrue(condition) ? whenTrue : whenFalse));
      stack.evaluation.handle([chosen], at);
      return restingOn(chosen, defaultsOf(condition));
    },
    "Fn::Equals": eager(([left, right], { label, at }) => areEqual(given(left), given(right), label, at)),
    "Fn::Contains": eager(([items, value], call) =>
      combined(
        true,
        list(items).items.map((item) => areEqual(given(value), item, call.label, call.at)),
        call,
        call.stack.evaluation,
      ),
    ),
    "Fn::Not": (argument, { stack }) => negated(stack.condition(given(itemsOf(argument)[0])), stack.evaluation),
    "Fn::And": logical(false),
    "Fn::Or": logical(true),
  } satisfies Record<string, RosFunction>),
);
