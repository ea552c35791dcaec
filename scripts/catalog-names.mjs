// Writes shared/catalog/names.json, the API names of each service, from Alibaba Cloud's SDK packages on npm.
// The packages are only unpacked and read: none is installed or run.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

// Resource Manager's calls on policies, roles and resource groups are authorised as `ram:`.
const UNDER_RAM = /ResourceGroup|AssociatedTransfer|Role|(?<!Control)Polic(y|ies)/;
const UNDER_BOTH = /[tT]agResources$/;

/** A service's prefix in policies, an SDK under @alicloud/, and which of its calls belong there. */
const SOURCES = [
  ["alb", "alb20200616@1.3.2"],
  ["alidns", "alidns20150109@4.6.1"],
  ["cdn", "cdn20180510@5.0.0"],
  ["cms", "cms20190101@4.0.10"],
  ["cs", "cs20151215@7.2.0"],
  ["dcdn", "dcdn20180115@2.5.0"],
  ["dysms", "dysmsapi20170525@4.6.0"],
  ["eci", "eci20180808@2.0.3"],
  ["ecs", "ecs20140526@7.11.6"],
  ["fc", "fc-open20210406@2.0.13"],
  ["fc", "fc20230330@4.7.6"],
  ["kms", "kms20160120@1.2.0"],
  ["kvstore", "r-kvstore20150101@6.4.0"],
  ["log", "sls20201230@5.9.0"],
  ["nas", "nas20170626@3.1.4"],
  ["ots", "tablestore20201209@3.2.0"],
  ["polardb", "polardb20170801@1.0.0"],
  ["ram", "ims20190815@2.3.2"],
  ["ram", "ram20150501@1.2.1"],
  ["ram", "resourcemanager20200331@2.6.1", (name) => UNDER_RAM.test(name) || UNDER_BOTH.test(name)],
  ["rds", "rds20140815@15.4.0"],
  ["resourcemanager", "resourcemanager20200331@2.6.1", (name) => !UNDER_RAM.test(name)],
  ["ros", "ros20190910@3.7.0"],
  ["sts", "sts20150401@1.2.0"],
  ["vpc", "vpc20160428@7.3.2"],
];

function apiNames(sdk, folder) {
  const options = { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 };
  const tarball = execFileSync(
    "npm",
    ["pack", "--loglevel=error", "--ignore-scripts", `@alicloud/${sdk}`],
    options,
  ).trim();
  const client = execFileSync("tar", ["-xzOf", tarball, "package/dist/client.js"], options);
  // Newer SDKs name each call in a parameter, older ones in doRequest's first argument.
  // A request that has a field called Action names no call by it.
  const names = client.match(/(?<=\baction: ["']|\bdoRequest\(["'])(?!Action\b)[A-Z]\w+/g);
  if (!names) throw new Error(`${sdk} has no API names where this script looks for them`);
  return names;
}

const folder = mkdtempSync(join(tmpdir(), "ram-audit-sdks-"));
try {
  const services = new Map();
  for (const [service, sdk, belongs = () => true] of SOURCES) {
    // Actions ignore case, so two spellings are one action: the later SDK's is kept.
    const spellings = services.get(service) ?? new Map();
    for (const name of apiNames(sdk, folder).filter(belongs)) spellings.set(name.toLowerCase(), name);
    services.set(service, spellings);
  }
  const lines = [...services].map(([service, names]) => `"${service}": ${JSON.stringify([...names.values()].sort())}`);
  writeFileSync(new URL("../shared/catalog/names.json", import.meta.url), `{\n${lines.join(",\n")}\n}\n`);
} finally {
  rmSync(folder, { recursive: true });
}
