// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these strings are HCL and ROS

import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../pipeline/input/input-error.js";
import { ROS_FUNCTIONS } from "../../templates/ros/functions.js";
import { COLLECTION_FUNCTIONS } from "../../templates/terraform/functions/collections.js";
import { ENCODING_FUNCTIONS } from "../../templates/terraform/functions/encodings.js";
import { STRING_FUNCTIONS } from "../../templates/terraform/functions/strings.js";
import { check, document, policy, statement, valuesOf } from "./checking.js";

const RUNS = {
  seed: Number(process.env.PROPERTY_SEED ?? 1),
  numRuns: 50 * Number(process.env.PROPERTY_SCALE ?? 1),
};
const SWITCHES = ["a", "b", "c"];

/** An expression as HCL, and its value for each setting of the switches, worked out in plain JavaScript. */
const term = (hcl, value) => ({ hcl, value });
const made = (parts, write, compute) =>
  fc
    .tuple(...parts)
    .map((terms) =>
      term(write(...terms.map(({ hcl }) => hcl)), (on) => compute(...terms.map(({ value }) => value(on)))),
    );

const { list } = fc.letrec((tie) => {
  const [flag, text, list] = ["flag", "text", "list"].map(tie);
  const either = (branch) =>
    made(
      [flag, branch, branch],
      (c, a, b) => `(${c} ? ${a} : ${b})`,
      (c, a, b) => (c ? a : b),
    );
  const shallow = { maxDepth: 3, depthIdentifier: "expression" };
  return {
    flag: fc.oneof(
      shallow,
      fc.constantFrom(...SWITCHES).map((name) => term(`var.${name}`, (on) => on[name])),
      made(
        [flag],
        (a) => `!${a}`,
        (a) => !a,
      ),
      made(
        [flag, flag, flag],
        (a, b, c) => `(${a} || ${b} && ${c})`,
        (a, b, c) => a || (b && c),
      ),
      made(
        [text, text],
        (a, b) => `(${a} == ${b})`,
        (a, b) => a === b,
      ),
      made(
        [list, text],
        (a, b) => `contains(${a}, ${b})`,
        (a, b) => a.includes(b),
      ),
    ),
    text: fc.oneof(
      shallow,
      fc
        .string({ unit: fc.constantFrom(...'ab *:/\\"\n{}#运😀'), maxLength: 4 })
        .map((value) => term(JSON.stringify(value), () => value)),
      either(text),
      made(
        [flag, text, flag, text, text],
        (...[c, a, d, b, e]) => `(${c} ? ${a} : ${d} ? ${b} : ${e})`,
        (c, a, d, b, e) => (c ? a : d ? b : e),
      ),
      made(
        [text, text],
        (a, b) => `" \${${a}} \${${b}}"`,
        (a, b) => ` ${a} ${b}`,
      ),
      made(
        [flag, text],
        (c, a) => `"<%{ if ${c} } \${${a}}%{ endif }>"`,
        (c, a) => `<${c ? ` ${a}` : ""}>`,
      ),
      made(
        [text, list],
        (a, b) => `join(${a}, ${b})`,
        (a, b) => b.join(a),
      ),
      made(
        [text, text],
        (a, b) => `format("%s/%s", ${a}, ${b})`,
        (a, b) => `${a}/${b}`,
      ),
      made(
        [text],
        (a) => `jsondecode(jsonencode({ k = ${a} })).k`,
        (a) => a,
      ),
      made(
        [text],
        (a) => `replace(upper(${a}), "A", "*")`,
        (a) => a.toUpperCase().replaceAll("A", "*"),
      ),
    ),
    list: fc.oneof(
      shallow,
      made(
        [text, text],
        (a, b) => `[${a}, ${b}]`,
        (a, b) => [a, b],
      ),
      either(list),
      made(
        [list, list],
        (a, b) => `distinct(concat(${a}, ${b}))`,
        (a, b) => [...new Set([...a, ...b])],
      ),
      made(
        [text],
        (a) => `split(":", ${a})`,
        (a) => a.split(":"),
      ),
      made(
        [list, flag],
        (a, c) => `[for v in ${a} : "\${v}/*" if ${c}]`,
        (a, c) => (c ? a.map((v) => `${v}/*`) : []),
      ),
    ),
  };
});
const settings = fc.record(Object.fromEntries(SWITCHES.map((name) => [name, fc.boolean()])));

test("an expression has JavaScript's value, in one of its branches if the switches are unknown", async () => {
  await fc.assert(
    fc.asyncProperty(list, settings, async ({ hcl, value }, on) => {
      const declared = (body) => SWITCHES.map((name) => `variable "${name}" { ${body(name)} }\n`).join("");
      expect(
        await valuesOf(
          hcl,
          declared((name) => `default = ${on[name]}`),
        ),
      ).toEqual([value(on)]);
      const branches = await valuesOf(
        hcl,
        declared(() => ""),
      ).catch((error) => {
        fc.pre(!error.message.includes("cases"));
        throw error;
      });
      expect(branches).toContainEqual(value(on));
    }),
    RUNS,
  );
});

/** Whatever the files hold, checking ends with a report or an input error, and every place is inside its file. */
async function survives(files) {
  const report = await check(files).catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });
  for (const { file, line, column, length } of report?.findings.flatMap(({ locations }) => locations) ?? []) {
    expect(column - 1 + length).toBeLessThanOrEqual(files[file].split(/\r\n?|\n/)[line - 1].length);
  }
}

const OPERANDS = [
  "null",
  "1",
  "-1",
  "0.5",
  "true",
  '""',
  '"*"',
  '"a,b"',
  '"%s%d"',
  '"{"',
  "[]",
  '["a", 1]',
  "[[], {}]",
  "{}",
  "{ a = 1 }",
  "var.x",
  '"a${var.x}"',
  "var.blank",
  "local",
  "alicloud_ram_policy.p",
];

test("no function fails on any arguments", async () => {
  const names = ["try", "can", ...Object.keys({ ...COLLECTION_FUNCTIONS, ...ENCODING_FUNCTIONS, ...STRING_FUNCTIONS })];
  const { call } = fc.letrec((tie) => ({
    call: fc
      .tuple(fc.constantFrom(...names), fc.array(tie("operand"), { maxLength: 3 }))
      .map(([name, args]) => `${name}(${args})`),
    operand: fc.oneof({ maxDepth: 2 }, { arbitrary: fc.constantFrom(...OPERANDS), weight: 4 }, tie("call")),
  }));
  await fc.assert(
    fc.asyncProperty(fc.array(call, { minLength: 10, maxLength: 10 }), async (calls) => {
      const policies = calls.map((each, n) =>
        policy(`p${n}`, n % 3 ? document(statement('"oss:*"', each)) : each, n % 4 ? "" : `for_each = ${each}`),
      );
      await survives({
        "main.tf": `variable "x" {}\nvariable "blank" { default = null }\n${policy("p", '""')}${policies.join("")}`,
      });
    }),
    RUNS,
  );
});

test("no ROS function fails on any arguments", async () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, 1, true, "", "*", "P", "X", "${X}", "${P.Arn}", "{", {}),
      fc.array(tie("value"), { maxLength: 3 }),
      fc
        .tuple(fc.constantFrom(...ROS_FUNCTIONS.keys()), tie("value"))
        .map(([name, argument]) => ({ [name]: argument })),
    ),
  }));
  await fc.assert(
    fc.asyncProperty(value, value, value, async (Resource, X, other) => {
      const PolicyDocument = { Version: "1", Statement: [{ Effect: "Allow", Action: "oss:*", Resource }] };
      const P = {
        Type: "ALIYUN::RAM::Role",
        Condition: X,
        Properties: { RoleName: other, Policies: [{ PolicyDocument }, other], PolicyAttachments: other },
      };
      const template = {
        ROSTemplateFormatVersion: "2015-09-01",
        Parameters: { X },
        Conditions: { X },
        Resources: { P },
      };
      await survives({ "stack.json": JSON.stringify(template, null, 1) });
    }),
    RUNS,
  );
});

test.each(["examples/terraform/main.tf", "deploy/reader.ros.yaml"])("a damaged %s is read or refused", async (path) => {
  const whole = readFileSync(path, "utf8");
  const pieces = fc.constantFrom(
    ...'"{}[]()\n\\*?:,.=&! \xa0\u200b：－',
    "${",
    "%{",
    "~}",
    "<<E\n",
    "\nE\n",
    "...",
    "[*]",
    "null",
    "",
  );
  const edit = fc.tuple(fc.nat(whole.length), fc.nat(12), pieces);
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 2 }), async (edits) => {
      const text = edits.reduce(
        (text, [at, length, piece]) => text.slice(0, at) + piece + text.slice(at + length),
        whole,
      );
      await survives({ [path]: text });
    }),
    RUNS,
  );
});
