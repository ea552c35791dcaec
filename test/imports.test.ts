import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

const BELOW_ACCOUNT = ["shared/collections/", "shared/formats/", "shared/policy/", "shared/catalog/"];
const BELOW_RULES = [...BELOW_ACCOUNT, "shared/account/", "shared/access/", "shared/graph/"];
/** Besides its own files, what each folder may import. */
const MAY_IMPORT = {
  "functions/": ["pipeline/"],
  "cli/": ["templates/", "pipeline/", "reports/", "shared/", "package.json"],
  "templates/": ["pipeline/input/", "shared/"],
  "pipeline/": ["reports/", "shared/"],
  "reports/": ["shared/"],
  "shared/company/": [...BELOW_RULES, "shared/rules/", "shared/questions/", "shared/analyzer/"],
  "shared/analyzer/": [...BELOW_RULES, "shared/rules/", "shared/questions/"],
  "shared/rules/": BELOW_RULES,
  "shared/questions/": BELOW_RULES,
  "shared/graph/": [...BELOW_ACCOUNT, "shared/account/", "shared/access/"],
  "shared/access/": [...BELOW_ACCOUNT, "shared/account/"],
  "shared/account/": BELOW_ACCOUNT,
  "shared/formats/": [],
  "shared/catalog/": ["shared/collections/", "shared/policy/"],
  "shared/policy/": ["shared/collections/"],
  "shared/collections/": [],
  "shared/index.ts": ["shared/"],
};
const PURE_BUILT_INS = ["node:crypto", "node:util", "node:buffer", "node:zlib"];

const sources = ["functions", "cli", "templates", "pipeline", "reports", "shared"].flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => `${folder}/${file.replaceAll("\\", "/")}`),
);
const imports = sources.flatMap((file) =>
  [
    ...readFileSync(file, "utf8").matchAll(
      /(?:^(?:import|export|\})[^"\n]*\bfrom |^import |\b(?:import|require)\()"([^"]+)"/gm,
    ),
  ].map(([, name]) => ({
    file,
    target: name.startsWith(".") ? posix.join(file, "..", name) : name,
    isOurs: name.startsWith("."),
  })),
);
const isPure = (file) => /^(shared|reports)\//.test(file);

test("the search finds static and lazy imports", () => {
  expect(imports).toContainEqual({ file: "cli/main.ts", target: "commander", isOurs: false });
  expect(imports).toContainEqual({
    file: "pipeline/input/load-config.ts",
    target: "pipeline/input/config.js",
    isOurs: true,
  });
});

test("imports point one way", () => {
  const allowed = ({ file, target }) =>
    Object.entries(MAY_IMPORT).some(
      ([folder, others]) => file.startsWith(folder) && [folder, ...others].some((each) => target.startsWith(each)),
    );
  expect(imports.filter((each) => each.isOurs && !allowed(each))).toEqual([]);
});

/** The first chain of imports that leads back to where it started, types included. */
function findCycle(edges) {
  const targets = (file) => edges.filter((each) => each.file === file).map(({ target }) => target.replace(/js$/, "ts"));
  const cleared = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) return [...trail.slice(trail.indexOf(file)), file];
    if (cleared.has(file)) return undefined;
    for (const target of targets(file)) {
      const cycle = visit(target, [...trail, file]);
      if (cycle) return cycle;
    }
    cleared.add(file);
    return undefined;
  };
  return edges.map(({ file }) => visit(file, [])).find(Boolean);
}

test("no files import each other in a circle", () => {
  const circle = [
    { file: "a.ts", target: "b.js" },
    { file: "b.ts", target: "a.js" },
  ];
  expect(findCycle(circle)).toEqual(["a.ts", "b.ts", "a.ts"]);
  expect(findCycle(imports.filter(({ isOurs }) => isOurs))).toBeUndefined();
});

test("no top-level folders import each other in a circle", () => {
  const folderOf = (path) => path.split("/")[0];
  const between = imports
    .filter(({ isOurs }) => isOurs)
    .map(({ file, target }) => ({ file: folderOf(file), target: folderOf(target) }))
    .filter(({ file, target }) => file !== target);
  expect(between).toContainEqual({ file: "cli", target: "templates" });
  expect(findCycle(between)).toBeUndefined();
});

test("the command loads the readers of templates, and neither the function nor the library does", () => {
  const loadsTemplates = (entry) => {
    const reached = new Set([entry]);
    for (const each of reached) {
      for (const { file, target } of imports) if (file === each) reached.add(target.replace(/js$/, "ts"));
    }
    return [...reached].some((file) => file.startsWith("templates/"));
  };
  expect(["cli/main.ts", "functions/index.ts", "shared/index.ts"].filter(loadsTemplates)).toEqual(["cli/main.ts"]);
});

test("the account, its access and the graph hold no sentences", () => {
  const inAccount = sources.filter((file) => /^shared\/(account|access|graph)\//.test(file));
  expect(inAccount.filter((file) => /\btranslated\b|InWords\(/.test(readFileSync(file, "utf8")))).toEqual([]);
});

test("only pipeline/cloud/ imports an Alibaba Cloud SDK", () => {
  const sdks = imports.filter(({ target }) => /^(@alicloud\/|ali-oss)/.test(target));
  expect(sdks.filter(({ file }) => !file.startsWith("pipeline/cloud/"))).toEqual([]);
});

test("analysis and rendering touch no file, network or environment", () => {
  const builtIns = imports.filter(({ file, target }) => isPure(file) && target.startsWith("node:"));
  expect(builtIns.filter(({ target }) => !PURE_BUILT_INS.includes(target))).toEqual([]);
  expect(sources.filter((file) => isPure(file) && /\bprocess\.\w|\bfetch\(/.test(readFileSync(file, "utf8")))).toEqual(
    [],
  );
});
