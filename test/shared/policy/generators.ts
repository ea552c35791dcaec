// Policies and requests over so few symbols that they collide often, and that every request can be listed.
import fc from "fast-check";

const textOf = (symbols, maxLength) => fc.string({ unit: fc.constantFrom(...symbols), minLength: 1, maxLength });
const few = (item, maxLength = 2) => fc.array(item, { minLength: 1, maxLength });
const allTexts = (symbols, length) =>
  length === 0
    ? []
    : [...symbols, ...allTexts(symbols, length - 1).flatMap((text) => [...symbols].map((symbol) => text + symbol))];

const actionPattern = fc.oneof(
  { weight: 6, arbitrary: textOf("aAb*?", 3).map((name) => `s:${name}`) },
  fc.constantFrom("*", "*:*", "*:a", "t:*"),
);
const resourcePattern = fc.oneof(
  {
    weight: 6,
    arbitrary: fc
      .tuple(
        fc.constantFrom("acs:s:*:*:", "acs:s:*:*:", "acs:*:r:1:", "acs:ram:*:*:", "acs:s:*:*:cloudbox/", "acs:s:"),
        textOf("aAb/*?", 4),
      )
      .map((parts) => parts.join("")),
  },
  fc.constantFrom("*", "acs:*:*:*:*", "*a", "acs:s:*:*:cloudbox/*a", "acs:s:*:*:cloudbox/???"),
);

const ORDERINGS = ["Equals", "NotEquals", "LessThan", "LessThanEquals", "GreaterThan", "GreaterThanEquals"];
const STRINGS = ["Equals", "NotEquals", "EqualsIgnoreCase", "NotEqualsIgnoreCase", "Like", "NotLike"].map(
  (name) => `String${name}`,
);
const DATES = ["2031-01-01T00:00:00Z", "2031-01-01T08:00:00+08:00", "2031-06-01T00:00:00-05:00"];
const test = (operators, key, value) => fc.tuple(fc.constantFrom(...operators), fc.constant(key), few(value));

const ipTest = test(
  ["IpAddress", "NotIpAddress", "IpAddressIncludeBorder"],
  "acs:SourceIp",
  fc.constantFrom("10.0.0.0/8", "10.1.*.*", "10.1.0.1", "0.0.0.0/0", "2001:db8::/32", "*"),
);
const scalarTests = [
  ipTest,
  test(
    ORDERINGS.map((name) => `Numeric${name}`),
    "s:n",
    fc.constantFrom("1", "2", "2.5"),
  ),
  test(
    ORDERINGS.map((name) => `Date${name}`),
    "acs:CurrentTime",
    fc.constantFrom(...DATES),
  ),
  test(STRINGS, "s:k", textOf("aA*?", 2)),
  test(["Bool"], "acs:MFAPresent", fc.constantFrom("true", "false")),
  test(
    ["StringLike", "StringNotLike"],
    "Action",
    actionPattern.filter((pattern) => pattern !== "*:*"),
  ),
];
const rarerTests = [
  test(
    STRINGS.flatMap((name) => [`ForAllValues:${name}`, `ForAnyValue:${name}`, `${name}IfExists`]),
    "s:k",
    textOf("aA*?", 2),
  ),
  test(["Null"], "s:k", fc.constantFrom("true", "false")),
];

export function statementsFrom(action, resource, tests) {
  const oneIn = (count) => fc.nat(count - 1).map((number) => number === 0);
  const statement = fc
    .record({
      denies: oneIn(3),
      notAction: oneIn(6),
      notResource: oneIn(6),
      actions: few(action),
      resources: few(resource),
      tests: fc.array(fc.oneof(...tests), { maxLength: 2, size: "max" }),
    })
    .map(({ denies, notAction, notResource, actions, resources, tests }) => ({
      Effect: denies ? "Deny" : "Allow",
      [notAction ? "NotAction" : "Action"]: actions,
      [notResource ? "NotResource" : "Resource"]: resources,
      Condition: Object.fromEntries(tests.map(([operator, key, values]) => [operator, { [key]: values }])),
    }));
  return few(statement, 4);
}

export const statements = statementsFrom(actionPattern, resourcePattern, [...scalarTests, ...rarerTests]);
export const statementsWithUnknownOperators = statementsFrom(actionPattern, resourcePattern, [
  ...scalarTests,
  ...rarerTests,
  test(["Frobnicate"], "s:k", fc.constant("a")),
]);

export const ACTIONS = [...allTexts("abz", 2).map((name) => `s:${name}`), "s:aab", "s:A", "t:a", "u:z"];
export const RESOURCES = [
  ...allTexts("aAb/z", 2).map((path) => `acs:s:r:1:${path}`),
  ...["a", "A", "b/", "z/a", "a/b"].flatMap((path) => [
    `acs:ram::1:${path}`,
    `acs:s:q:2:cloudbox/${path}`,
    `acs:t:r:1:${path}`,
    `acs:s:r:1:z:${path}`,
  ]),
];
const VALUES = {
  "acs:SourceIp": ["10.1.0.1", "10.1.9.9", "10.255.255.255", "11.0.0.0", "2001:db8::1", "2002::1"],
  "s:n": ["0", "1", "1.5", "2", "2.5", "3"],
  "acs:CurrentTime": [
    "2030-12-31T23:59:59Z",
    "2031-01-01T00:00:00Z",
    "2031-03-01T00:00:00Z",
    "2031-06-01T05:00:00Z",
    "2032-01-01T00:00:00Z",
  ],
  "s:k": ["", "a", "A", "z", "aA", "*", "az"],
  "acs:MFAPresent": ["true", "false"],
};

const anyOf = (values) => fc.constantFrom(...values);
export const fullContext = fc.record(
  Object.fromEntries(Object.entries(VALUES).map(([key, values]) => [key, anyOf(values)])),
);
export const request = fc.record({
  action: anyOf(ACTIONS),
  resource: anyOf(RESOURCES),
  context: fc.oneof(
    fullContext,
    fc.record(
      {
        "ACS:sourceip": anyOf(VALUES["acs:SourceIp"]),
        "s:n": anyOf(VALUES["s:n"]),
        "s:k": few(anyOf(VALUES["s:k"]), 3),
      },
      { requiredKeys: [] },
    ),
  ),
});
