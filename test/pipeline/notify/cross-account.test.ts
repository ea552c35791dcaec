import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { announce } from "../../../pipeline/notify/announce.js";
import { openStore } from "../../../pipeline/store/open-store.js";
import { assume, company, DOOR, MANAGEMENT, pathFinding } from "../../reports/company.js";

const PATH = "sso-user/amy → role/AliyunReservedSSO-Developer (dev) → role/runner (ci) → role/deploy (prod)";

/** Gives a function that announces a night's summary, and returns the messages that a webhook took. */
async function nights() {
  let [status, taken, night] = [200, [], 0];
  const server = createServer(async (request, response) => {
    const body = await json(request);
    if (status === 200) taken.push(body);
    response.writeHead(status).end();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const folder = mkdtempSync(join(tmpdir(), "ram-audit-"));
  onTestFinished(() => {
    server.close().closeAllConnections();
    rmSync(folder, { recursive: true });
  });
  const env = { RAM_AUDIT_WEBHOOK_URL: `http://127.0.0.1:${server.address().port}/` };
  const messenger = { env, store: openStore(folder), warn() {} };
  return async (report, answer = 200) => {
    [status, taken] = [answer, []];
    const run = { id: `night-${++night}` };
    const scan = { runId: run.id, complete: true, accounts: report.accounts, location: "out", report, stored: true };
    await announce({ run, config: report.run, messenger }, scan, MANAGEMENT);
    return taken;
  };
}

const known = pathFinding({ status: "unchanged" });

test.each(["new", "worse"])("a %s path alone is worth a message, which counts it and shows it", async (status) => {
  const [{ text, counts }] = await (await nights())(company({ findings: [pathFinding({ status })] }));
  expect(text).toContain(
    `4 accounts: 1 ${status}\n\nNew or worse across accounts\n\n- critical · ${status} · ${DOOR} · ${PATH} · Who gets in: sso-user/amy, `,
  );
  expect(text).toContain("Open findings: 1 critical, 4 high");
  expect(counts).toMatchObject({ critical: 1, high: 4, [status]: 1 });
});

test.each([
  ["known", known],
  ["waived", pathFinding({ waiver: { rule: "cross-account-path", subject: DOOR, reason: "agreed" } })],
  ["reassessed", pathFinding({ reassessed: true })],
])("a %s path is not", async (_, finding) => {
  expect(await (await nights())(company({ findings: [finding] }))).toEqual([]);
});

test.each([
  ["sso-user/amy", ` · ${PATH}`],
  ["sso-user/amy.li", ""],
])("news of %s is told, with the path only if it is theirs", async (person, path) => {
  const news = [{ kind: "door", subject: DOOR, summary: `${person} now gets in.`, finding: known.id }];
  const [{ text }] = await (await nights())(company({ findings: [known], news }));
  expect(text).toContain(`new access across accounts\n\nNeeds attention\n\n- ${person} now gets in.${path}\n`);
});

test("a late message keeps its path", async () => {
  const night = await nights();
  await night(company({}, "zh"), 502);
  const text = expect.stringContaining("role/runner（ci） → role/deploy（prod）");
  expect(await night(company({ findings: [known] }))).toMatchObject([{ late: true, text }]);
});

test("a long path keeps its ends, and its names bring no markup", async () => {
  const path = Array.from({ length: 12 }, (_, hop) => assume(`7:role/<@${hop}>`, `7:role/<@${hop + 1}>`));
  const [{ text }] = await (await nights())(company({ findings: [pathFinding({ path })] }));
  expect(text).toMatch(/· role\/＜＠0＞ \(7\) → \S+ \(7\) → … → .* → role\/＜＠12＞ \(7\) · /);
});
