import fc from "fast-check";
import { expect, test } from "vitest";
import { PolicySyntaxError, parsePolicy } from "../../../../shared/policy/source/parse.js";
import { meaning, textAt } from "./reading.js";

const RUNS = { seed: 20261221, numRuns: 500 };
const PIECES = [
  ...'{}[]:,"\\/*#“”，：【 \n\r\t\xa0\u2028a1-',
  "//",
  "/*",
  "*/",
  "null",
  "😀",
  '"Effect"',
  '"Statement"',
];

const word = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 6 });
const words = fc.oneof(word, fc.array(word, { minLength: 1, maxLength: 3 }));
const statement = fc.record({
  Effect: fc.constantFrom("Allow", "Deny"),
  Action: words,
  NotResource: words,
  Condition: fc.dictionary(fc.constantFrom("StringLike", "Bool"), fc.dictionary(fc.constantFrom("a", "b"), words)),
});
const document = fc.record({ Version: fc.constant("1"), Statement: fc.array(statement, { maxLength: 3 }) });
const tokensOf = ({ statements }) =>
  statements.flatMap((each) => [
    ...each.actions.patterns,
    ...each.resources.patterns,
    ...each.conditions.flatMap(({ values }) => values),
  ]);

test("every string is read as JSON.parse reads it, and its span holds it, also inside a reply", () => {
  fc.assert(
    fc.property(document, fc.nat(2), (value, indent) => {
      const text = JSON.stringify(value, null, indent);
      const expected = value.Statement.flatMap((each) =>
        [each.Action, each.NotResource, ...Object.values(each.Condition).flatMap(Object.values)].flat(),
      );
      const plain = parsePolicy(text);
      expect(plain.problems).toEqual([]);
      expect(tokensOf(plain).map(({ text }) => text)).toEqual(expected);
      expect(tokensOf(plain).map(({ at }) => JSON.parse(textAt(plain, at)))).toEqual(expected);
      const saved = parsePolicy(JSON.stringify({ PolicyVersion: { PolicyDocument: text } }, null, indent));
      expect(tokensOf(saved).map(({ at }) => JSON.parse(JSON.parse(`"${textAt(saved, at)}"`)))).toEqual(expected);
    }),
    RUNS,
  );
});

test("nothing that pasting leaves between tokens changes the meaning or misplaces a span", () => {
  const filler = fc.constantFrom("", " ", "\r\n", "\xa0", "\u3000", '// "a", [\n', "# 注释，“\n", '/* "\n// */');
  const WIDE = { ",": "，", ":": "：", "[": "［", "}": "｝" };
  fc.assert(
    fc.property(
      document,
      fc.array(fc.tuple(filler, fc.boolean()), { minLength: 1, maxLength: 7 }),
      (value, changes) => {
        const text = JSON.stringify(value);
        const tokens = text.match(/"(?:[^"\\]|\\.)*"|[^"]/g);
        const pasted = tokens.map((token, index) => {
          const [space, odd] = changes[index % changes.length];
          const comma = odd && "]}".includes(token) && !"[{".includes(tokens[index - 1]) ? "," : "";
          return comma + space + ((odd && WIDE[token]) || token);
        });
        const policy = parsePolicy(pasted.join(""));
        expect(meaning(policy)).toEqual(meaning(parsePolicy(text)));
        for (const { text, at } of tokensOf(policy)) expect(JSON.parse(textAt(policy, at))).toBe(text);
      },
    ),
    RUNS,
  );
});

function expectReadOrRefusedInPlace(text) {
  const lines = text.split(/\r\n?|\n/);
  let places: { line: number; column: number }[];
  try {
    places = parsePolicy(text).problems.map(({ at }) => at);
  } catch (error) {
    if (!(error instanceof PolicySyntaxError)) throw error;
    expect(error.message).not.toContain("undefined");
    places = [error];
  }
  for (const { line, column } of places) expect(column).toBeLessThanOrEqual(lines[line - 1].length + 1);
}

test("damaged text is read or refused at a place inside it", () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(8), word), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(document, edits, fc.boolean(), (value, edits, inString) => {
      let text = JSON.stringify(value, null, 1);
      for (const [at, cut, inserted] of edits) {
        const start = at % (text.length + 1);
        text = text.slice(0, start) + inserted + text.slice(start + cut);
      }
      expectReadOrRefusedInPlace(inString ? JSON.stringify(text) : text);
    }),
    { ...RUNS, numRuns: 2000 },
  );
});

test("no value in any element is lost without a problem", () => {
  const names = fc.constantFrom("Effect", "Action", "NotAction", "Resource", "Condition", "Principal", "__proto__");
  const odd = fc.dictionary(names, fc.oneof(fc.constant("Deny"), fc.jsonValue({ maxDepth: 3 })));
  fc.assert(
    fc.property(statement, odd, (sound, odd) => {
      const { statements, problems } = parsePolicy(JSON.stringify({ Version: "1", Statement: [{ ...sound, ...odd }] }));
      if (statements.length !== 1 || statements[0].doubtful) expect(problems).not.toEqual([]);
    }),
    RUNS,
  );
});

test("a policy cut anywhere is refused", () => {
  fc.assert(
    fc.property(document, fc.nat(), (value, at) => {
      const text = JSON.stringify(value, null, 1);
      expect(() => parsePolicy(text.slice(0, at % text.length))).toThrow(PolicySyntaxError);
    }),
    RUNS,
  );
});
