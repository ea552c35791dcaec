import { Command, CommanderError, Option } from "commander";
import manifest from "../package.json" with { type: "json" };
import { InputError } from "../pipeline/input/input-error.js";
import { printable } from "../reports/terminal/printable.js";
import { LANGUAGES } from "../shared/formats/language.js";
import { SEVERITIES } from "../shared/formats/vocabulary.js";
import { QuestionError } from "../shared/questions/question.js";
import { EXIT, type FailOn, warn } from "./options.js";
import { warnOfRepeatedFlags } from "./repeated-flags.js";

const program = new Command("ram-audit")
  .description("Audits Alibaba Cloud RAM policies by what they permit.")
  .version(manifest.version)
  .exitOverride()
  .showHelpAfterError("(add --help for usage and examples)")
  .configureOutput({ outputError: (text, write) => write(text.split("\n").map(printable).join("\n")) })
  .addHelpText(
    "after",
    `${examples("check policies/", "doctor", "scan --out oss://audit-reports/ram", "scan --snapshot snapshot.json", "rules full-control")}

Exit status:
  0  done
  1  findings at or above --fail-on, or compare found new access (with --strict, or a weakened Deny)
  2  bad usage or input
  3  incomplete: something could not be read, decided or stored, or a check of doctor failed`,
  );

audit("scan", "never")
  .description("audit the account of the current credentials, or saved snapshots")
  .addOption(snapshotOption("audit these instead of calling the cloud"))
  .addOption(outOption())
  .option("--full", "read every policy again, even those unchanged since the previous run")
  .addHelpText(
    "after",
    examples("scan", "scan --out oss://audit-reports/ram --fail-on high", "scan --snapshot snapshot.json --lang zh"),
  )
  .action(lazily(() => import("./scan.js")));

question("doctor")
  .description("try all that a scan needs, and print a policy with every action that is missing")
  .addOption(outOption())
  .option("--notify", "send a test message to each chat robot")
  .addHelpText("after", examples("doctor", "doctor --out oss://audit-reports/ram --notify", "doctor --format json"))
  .action(lazily(() => import("./doctor.js")));

audit("check", "high")
  .description("audit policy files, Terraform and ROS templates")
  .argument("<path...>", "files, folders, or - for standard input")
  .option("--together", "treat the policies as held by one identity")
  .addHelpText(
    "after",
    examples(
      "check policies/",
      "check infra/",
      "check grant.json guard.json --together",
      "check policies/ --format sarif > ram-audit.sarif",
    ),
  )
  .action(lazily(() => import("./check.js")));

question("simulate")
  .description("decide one request and say why")
  .addOption(
    new Option("--policy <file...>", "the policies that the caller holds; may repeat").conflicts([
      "snapshot",
      "principal",
    ]),
  )
  .addOption(snapshotOption("where the caller's policies are"))
  .option(
    "--principal <name>",
    "with --snapshot, the caller: [ACCOUNT_ID:]user/NAME, group/NAME or role/NAME, or an ARN",
  )
  .requiredOption("--action <action>", "the action, such as oss:GetObject")
  .requiredOption("--resource <arn>", "the resource")
  .option("--context <key=value...>", "a condition key's value in the request; may repeat")
  .option("--session-policy <file>", "the policy given when the role was assumed, which must allow the request too")
  .option("--resource-group <id>", "the resource group that holds the resource")
  .addHelpText(
    "after",
    examples(
      "simulate --policy photos.json --action oss:GetObject --resource acs:oss:cn-hangzhou:1000000000000001:photos/a.jpg --context acs:SourceIp=203.0.113.7",
      "simulate --snapshot snapshot.json --principal user/backend-dev --action ram:CreateAccessKey --resource acs:ram::1000000000000001:user/ops-lead",
    ),
  )
  .action(lazily(() => import("./simulate.js")));

question("who-can")
  .description("list everyone who can take an action: directly, through another identity, or from outside")
  .addOption(snapshotOption("the accounts to ask about").makeOptionMandatory())
  .requiredOption("--action <action>", "an action or a pattern, such as oss:GetObject or 'oss:Delete*'")
  .option("--resource <resource>", "an ARN, a pattern, oss://BUCKET or oss://BUCKET/KEY (default: any)")
  .option("--context <key=value...>", "a condition key's value in the request; may repeat")
  .addHelpText(
    "after",
    examples(
      "who-can --snapshot snapshot.json --action oss:GetObject --resource oss://payroll",
      "who-can --snapshot oss://audit-reports/ram --action oss:GetObject --resource oss://payroll",
      "who-can --snapshot snapshot.json --action 'oss:Delete*' --context acs:SourceIp=198.51.100.7",
    ),
  )
  .action(lazily(() => import("./who-can.js")));

question("what-can")
  .description("list all that one identity can do, and whom it can become")
  .addOption(snapshotOption("the accounts to ask about").makeOptionMandatory())
  .requiredOption(
    "--principal <name>",
    "[ACCOUNT_ID:]user/NAME, group/NAME or role/NAME, an ARN, sso-user/NAME or sso-group/NAME",
  )
  .addHelpText(
    "after",
    examples(
      "what-can --snapshot snapshot.json --principal user/ci-runner",
      "what-can --snapshot out --principal 1000000000000002:user/intern",
      "what-can --snapshot dev.json --snapshot management.json --principal sso-user/amy",
    ),
  )
  .action(lazily(() => import("./what-can.js")));

question("compare")
  .description("say whether a new policy grants anything that the old one did not")
  .argument("<old>", "the policy file before the change")
  .argument("<new>", "the policy file after it")
  .option("--strict", "also exit with 1 when a request is no longer denied")
  .addHelpText("after", examples("compare old/photos.json photos.json --strict"))
  .action(lazily(() => import("./compare.js")));

question("tighten")
  .description("draft a smaller policy from what its holders used")
  .argument("<policy>", "the policy's name")
  .requiredOption("--snapshot <file>", "the snapshot.json of a scan with read.usage on")
  .option("--principal <name>", "draft for this holder alone: user/NAME, group/NAME or role/NAME")
  .addHelpText("after", examples("tighten --snapshot snapshot.json EcsOperations > EcsOperations.json"))
  .action(lazily(() => import("./tighten.js")));

command("invoke", ["text", "json"])
  .description("run the deployed audit, and fail when it fails")
  .argument("[function]", "a Function Compute 3.0 function, or SERVICE/FUNCTION in 2.0", "ram-audit")
  .option("--async", "start the audit without waiting for its result")
  .option("--full", "read every policy again, even those unchanged since the previous run")
  .addOption(new Option("--doctor", "run doctor in the function, in place of the audit").conflicts(["async", "full"]))
  .option("--notify", "with --doctor, send a test message to each chat robot")
  .addHelpText(
    "after",
    examples("invoke", "invoke --doctor --notify", "invoke --async --full", "invoke security/ram-audit"),
  )
  .action(lazily(() => import("./invoke.js")));

question("rules")
  .description("list the rules, or explain one")
  .argument("[rule]", "a rule's id")
  .addHelpText("after", examples("rules", "rules missing-deny-guard --lang zh"))
  .action(lazily(() => import("./rules.js")));

function command(name: string, formats: string[]): Command {
  return program
    .command(name)
    .addOption(new Option("--format <format>", "how to print the result").choices(formats).default("text"));
}

function question(name: string, formats = ["text", "json"]): Command {
  return command(name, formats)
    .option(
      "--config <file>",
      "settings in YAML or JSON, from a path or oss:// (default: RAM_AUDIT_CONFIG, else ./ram-audit.yaml)",
    )
    .addOption(new Option("--lang <language>", "the language of the result").choices(LANGUAGES));
}

function audit(name: string, failOn: FailOn): Command {
  return question(name, ["text", "json", "sarif"]).addOption(
    new Option("--fail-on <severity>", "exit with 1 for a finding this severe or worse")
      .choices([...SEVERITIES, "never"])
      .default(failOn),
  );
}

function snapshotOption(purpose: string): Option {
  const description = `${purpose}: a snapshot.json, a folder of them, or a scan's --out, also oss://; may repeat`;
  return new Option("--snapshot <place>", description).argParser((place, earlier: string[] = []) => [
    ...earlier,
    place,
  ]);
}

function outOption(): Option {
  const description = "a folder or oss://BUCKET/PREFIX (env: RAM_AUDIT_OUT)";
  return new Option("--out <place>", description).default(process.env.RAM_AUDIT_OUT || "out");
}

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ram-audit ${line}`).join("\n")}`;
}

/** A command's code is loaded only when it runs. */
function lazily<Arguments extends unknown[]>(
  load: () => Promise<{ run(...args: Arguments): Promise<number> }>,
): (...args: Arguments) => Promise<void> {
  return async (...args) => raiseStatus(await (await load()).run(...args));
}

// The status is only noted: to exit now would cut short what a pipe has not yet taken.
function raiseStatus(status: number): void {
  process.exitCode = Math.max(status, Number(process.exitCode ?? 0));
}

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    raiseStatus(error.exitCode === 0 ? EXIT.done : EXIT.badInput);
  } else if (error instanceof InputError) {
    for (const fault of error.faults) warn(`error: ${fault}`);
    raiseStatus(EXIT.badInput);
  } else {
    warn(`error: ${error instanceof Error ? error.message : String(error)}`);
    raiseStatus(error instanceof QuestionError ? EXIT.badInput : EXIT.incomplete);
  }
}

// A reader that stops early, such as `head`, is no failure, and the findings still decide the status.
process.stdout.on("error", (error: NodeJS.ErrnoException) => error.code === "EPIPE" || fail(error));
process.stderr.on("error", () => {});
process.on("uncaughtException", (error) => {
  fail(error);
  process.exit();
});
// With nothing left to write, the system frees the heap sooner than Node would.
process.once("beforeExit", () => process.exit());
program.commands.forEach(warnOfRepeatedFlags);
program.parseAsync().catch(fail);
