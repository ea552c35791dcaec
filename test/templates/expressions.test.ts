// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these strings are HCL
import { expect, test } from "vitest";
import { valuesOf } from "./checking.js";

const UNKNOWN = 'variable "x" {}\nvariable "y" {}\n';

test.each([
  ['" a ${"b"} c "', " a b c "],
  [String.raw`"\"\\\n\u8fd0\U0001F600"`, '"\\\n运😀'],
  ['"$${x} %%{y}"', "${x} %{y}"],
  ["<<E\n  a\\n\n  E\n", "  a\\n\n"],
  ['<<-E\n    a\n      ${"b"} c\n    E\n', "a\n  b c\n"],
  ["<<E\nE\n", ""],
  ['"%{ for i, v in ["a", "b"] }${i}=${v}%{ if i == 0 }, %{ else }.%{ endif }%{ endfor }"', "0=a, 1=b."],
  ["<<E\n%{ for v in [1, 2] ~}\n  ${v}\n%{~ endfor ~}\nE\n", "12"],
  ['"${[1]}"', [1]],
  ["1 + 2 * 3 - -1 == 8 && !(2 < 1)", true],
  ["(1 + 2) * 3 % 5", 4],
  ['true ? "a" : false ? "b" : "c"', "a"],
  ['false ? "a" : false ? "b" : true ? "c" : "d"', "c"],
  ['(true ? false : true) ? "a" : "b"', "b"],
  ['{ a = 1, "b-c" : 2, ("d") = 3, /* e */ 4 = 5 }', { a: 1, "b-c": 2, d: 3, 4: 5 }],
  ["[{ a = [1, 2] }, { a = [3] }][*].a[0]", [1, 3]],
  ["[{ a = [1, 2] }, { a = [3] }].*.a[0]", [1, 2]],
  ["[[1, 2]].0.1", 2],
  ['[for k, v in { b = 2, a = 1, c = 3 } : "${k}${v}" if v < 3]', ["a1", "b2"]],
  ['{ for v in ["ax", "ay", "b"] : substr(v, 0, 1) => v... }', { a: ["ax", "ay"], b: ["b"] }],
  ['[for k, v in toset(["b", "a", "b"]) : k]', ["a", "b"]],
  ["tostring(1234567890123456789)", "1234567890123456789"],

  ['format("%s:%03d:%%:%[1]q:%-3d|%#v", "a", 7, [1])', 'a:007:%:"a":7  |[1]'],
  ['formatlist("%s/%s", "b", ["x", "y"])', ["b/x", "b/y"]],
  ['concat([["a"], ["b"]]...)', ["a", "b"]],
  ['distinct(compact(flatten([["a", [""]], "a", null])))', ["a"]],
  ["merge({ a = 1, b = 1 }, null, { b = 2 })", { a: 1, b: 2 }],
  ['[lookup({ a = 1 }, "b", 2), element(["a", "b"], 3), index(["a", "b"], "b"), length("运维")]', [2, "b", 1, 2]],
  ["zipmap(keys({ b = 1, a = 2 }), values({ b = 1, a = 2 }))", { a: 2, b: 1 }],
  ['[coalesce(null, "", "a"), coalescelist([], [1]), one([]), contains(["a"], "a")]', ["a", [1], null, true]],
  ["[setsubtract([1, 2], [2]), setunion([2], [1]), setintersection([1, 2], [2])]", [[1], [1, 2], [2]]],
  ['[for pair in setproduct(["a"], range(1, 3)) : join("", pair)]', ["a1", "a2"]],
  ['[try({}.a, [][0], "c"), can({ a = 1 }.a), can({}.a)]', ["c", true, false]],
  ['upper(replace(join("-", split(",", trimspace(" a,b "))), "-", "."))', "A.B"],
  [
    '[trimsuffix(trimprefix("a.json", "a"), "son"), trim("-a-", "-"), chomp("a\\n"), title("a b")]',
    [".j", "a", "a", "A B"],
  ],
  [
    '[jsondecode("{\\"a\\": [1, \\"\\\\u0041\\"]}"), yamldecode("a: [true, x]")]',
    [{ a: [1, "A"] }, { a: [true, "x"] }],
  ],
  [
    '[base64decode(base64encode("运维")), max(1, 3), alltrue([]), slice(reverse([1, 2, 3]), 0, 2)]',
    ["运维", 3, true, [3, 2]],
  ],
])("%s", async (expression, value) => {
  expect(await valuesOf(expression)).toEqual([value]);
});

test.each([
  ['"b/${var.x}/${lower(var.y.name)}"', ["b/${var.x}/${var.y.name}"]],
  ['[for b in var.x : "${b}/*"]', [["${var.x}/*"]]],
  ['concat(["a"], formatlist("%s/*", var.x))', [["a", "${var.x}/*"]]],
  ['var.x ? "a" : "b"', ["a", "b"]],
  [
    "[var.x ? 1 : 2, !var.x ? 3 : 4]",
    [
      [1, 4],
      [2, 3],
    ],
  ],
  [
    '[var.x == "p" ? 1 : 2, var.x != "p" ? 3 : 4]',
    [
      [1, 4],
      [2, 3],
    ],
  ],
  ['false && var.x ? "a" : "b"', ["b"]],
  ['length(concat(["a"], var.x)) > 1 ? "more" : "one"', ["more", "one"]],
  ['{ dev = "a", prod = "b" }[var.x]', ["a", "b"]],
  ['try(var.x.a, "b")', ["${var.x.a}", "b"]],
  ['lookup(var.x, "a", "b")', ['${lookup(var.x, "a", "b")}', "b"]],
  ['coalesce(var.x, "b")', ["${var.x}", "b"]],
  ['[for v in ["a", "b"] : v if contains(var.x, v)]', [["a", "b"], []]],
  ['replace("z-${var.x}", "z", "y")', ["y-${var.x}"]],
])("with unknown variables, %s", async (expression, values) => {
  expect(await valuesOf(expression, UNKNOWN)).toEqual(values);
});

const DEFAULT = 'variable "x" { default = "default" }\n';

test.each([
  [DEFAULT, {}, ["default"]],
  [DEFAULT, { "terraform.tfvars": 'x = "main"' }, ["main"]],
  [DEFAULT, { "terraform.tfvars": 'x = "main"', "a.auto.tfvars.json": { x: "${auto}" } }, ["${auto}"]],
  [DEFAULT, { "dev.tfvars": 'x = "dev"', "prod.tfvars": 'x = "prod"' }, ["dev", "prod", "default"]],
  [UNKNOWN, { "dev.tfvars": 'x = "dev"', "prod.tfvars": 'x = "prod"' }, ["dev", "prod"]],
  [DEFAULT, { "override.tf": 'variable "x" { default = "other" }' }, ["other"]],
  ["", { "variables.tf.json": { variable: { x: { type: "string", default: "${a}" } } } }, ["${a}"]],
  [
    'variable "x" {\n type = list(object({ a = optional(string, "b"), c = optional(string) }))\n default = [{}]\n}',
    {},
    [[{ a: "b", c: null }]],
  ],
])("the value of %j with %j", async (declaration, files, values) => {
  expect(await valuesOf("var.x", declaration, files)).toEqual(values);
});

test("files and templates are read from the folder", async () => {
  const files = { "p/a.txt": "A", "p/b.tpl": "%{ for v in list }${v}%{ endfor }\n", "p/c/d.txt": "D" };
  const expression = `[
    { for name in fileset("\${path.module}/p", "**/*.txt") : name => file("p/\${name}") },
    templatefile("p/b.tpl", { list = [1, 2] }),
    fileexists("p/none")]`;
  expect(await valuesOf(expression, "", files)).toEqual([[{ "a.txt": "A", "c/d.txt": "D" }, "12\n", false]]);
});
