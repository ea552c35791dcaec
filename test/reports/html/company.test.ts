import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished } from "vitest";
import { renderHtml } from "../../../reports/html/report.js";
import { renderSummaryHtml } from "../../../reports/html/summary.js";
import { assume, CI, company, DEV, DOOR, largeCompany, PROD, pathFinding } from "../company.js";
import { account, report } from "../fixtures.js";
import { browserTest } from "./open-page.js";

const test = browserTest();
const PHONE = { viewport: { width: 390, height: 800 } };
const html = (summary) => renderSummaryHtml(summary, "../../");
const texts = async (locator) => (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, " ").trim());
const overflow = (page) => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);

test("a new path in the news leads to its finding, which has each hop with its account", async ({ open }) => {
  const page = await open(html(company({ news: [{ kind: "door", subject: DOOR, summary: "amy now gets in." }] })));
  expect(await texts(page.locator(".alarming li"))).toEqual([
    `new critical ${DOOR} Who gets in: sso-user/amy, ${DEV}:role/AliyunReservedSSO-Developer, ${CI}:role/runner`,
    "new access across accounts amy now gets in.",
  ]);
  await page.locator(".alarming a").first().click();
  await page.locator(".chain").waitFor();
  expect(await texts(page.locator(".chain .node"))).toEqual([
    "sso-user/amy",
    "role/AliyunReservedSSO-Developer dev",
    "role/runner ci",
    "role/deploy prod",
  ]);
  expect(await page.locator(".step").first().innerText()).toBe("sso-user/amy signs in.");
  expect(await page.locator(".chain .node a").last().getAttribute("href")).toBe(
    `../../${PROD}/20261221T180000Z/report.html#view=identities&subject=role/deploy`,
  );
  expect(await page.locator("[data-finding]").innerText()).toMatch(/Name the roles.*Who gets in\s+sso-user\/amy/s);
  expect(await page.locator("main").textContent()).not.toContain("#0");
});

test("an arrow takes the colour of its gravest open finding, and a waived one has none", async ({ open }) => {
  const waiver = { rule: "cross-account-path", subject: `${CI}:role/runner`, reason: "agreed with dev" };
  const findings = [pathFinding({ subject: waiver.subject, waiver }), pathFinding({ severity: "high" })];
  const fixed = [pathFinding({ subject: `${DEV}:bucket/old` })];
  const page = await open(html(company({ findings, fixed, waivers: { expired: [waiver], unused: [] } })));
  expect(await page.locator("svg .cause text").allTextContents()).toEqual([
    "role/deploy",
    "high",
    "role/runner",
    "waived",
  ]);
  expect(await page.locator(".arrow.open").getAttribute("class")).toBe("arrow open high");
  expect(await page.locator("svg .account, svg .people").count()).toBe(5);
  expect(await page.locator("main").innerText()).toMatch(
    /Fixed paths.*bucket\/old.*Waived paths.*agreed with dev.*Expired waivers/s,
  );
});

test("people stand with what they administer and can come to", async ({ open }) => {
  const page = await open(html(company({}, "zh")));
  expect(await texts(page.locator(".people-row"))).toEqual([
    "1 人 amy 可成为其管理员 prod 已是其管理员 无 可登录 dev",
    "1 人 bo 可成为其管理员 无 已是其管理员 management 可登录 management、prod",
  ]);
});

test("a summary without these keys says nothing of people or ways", async ({ open }) => {
  const { findings, fixed, news, doors, people, ...released } = company({ findings: [] });
  const page = await open(html(released));
  expect(await page.locator("main").innerText()).not.toMatch(/People|Ways between|Nobody/);
});

test("200 accounts get a readable picture of the gravest ways, and one of 2,000 people can be found", async ({
  open,
}) => {
  const page = await open(html(largeCompany()));
  const scale = await page.locator("svg").evaluate((svg) => svg.clientWidth / svg.viewBox.baseVal.width);
  expect(scale).toBeGreaterThan(0.8);
  expect(await page.locator(".arrow.critical").count()).toBe(4);
  expect(await page.locator(".wide-screen").innerText()).toMatch(/\d+ of 600 arrows.* \d+ of 200 accounts/);
  const deadLinks = await page
    .locator('a[href^="#"]')
    .evaluateAll(
      (links) => links.filter((link) => !document.getElementById(link.getAttribute("href").slice(1))).length,
    );
  expect(deadLinks).toBe(0);

  const search = page.getByLabel("Find a person or an account");
  await search.fill("Person-1999");
  expect(await page.locator(".matches .person").allTextContents()).toEqual(["person-1999"]);
  await search.fill("team-199");
  expect(await page.locator(".matches .person").count()).toBe(210);
  await search.fill("nobody");
  expect(await page.locator("#people").innerText()).toMatch(/Nothing matches these filters\.$/);
});

test("on a phone the picture gives way to the list, and users' text stays text", async ({ open }) => {
  const evil = `<img src=x onerror=alert(1)>"${"long".repeat(30)}`;
  const subject = `${PROD}:role/${evil}`;
  const fix = { summary: evil, statements: [{ evil }] };
  const summary = company({
    accounts: [DEV, PROD].map((accountId) => account({ accountId, name: evil + accountId })),
    findings: [pathFinding({ id: evil, subject, message: evil, holders: [evil], path: [assume(evil, subject)], fix })],
    news: [{ kind: "door", subject, summary: evil }],
    doors: [{ subject, leadsTo: "data", from: [DEV], entrants: [evil] }],
    people: [{ name: `sso-user/${evil}`, assigned: [DEV], administers: [], canAdminister: [PROD] }],
  });
  const page = await open(html(summary), "", PHONE);
  await page.locator(".alarming a").first().click();
  await page.locator(".chain").waitFor();
  expect(await page.locator("img").count()).toBe(0);
  expect(await page.locator("svg").isVisible()).toBe(false);
  expect(await page.getByText("Entered from").isVisible()).toBe(true);
  expect(await overflow(page)).toBeLessThanOrEqual(0);
});

test("an account's page says that it has not checked the rule", async ({ open }) => {
  const page = await open(renderHtml(report()), "#rule=cross-account-path");
  await page.getByText("does not judge paths across accounts").waitFor();
  expect(await page.locator("#doors").count()).toBe(0);
});

test("an account's page and its latest.html name its doors and lead to the summary", async ({ open }) => {
  const own = renderHtml(report({ run: { id: "R", accountId: PROD }, doors: ["role/deploy"] }));
  const root = mkdtempSync(join(tmpdir(), "ram-audit-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const files = [join(root, PROD, "R/report.html"), join(root, PROD, "latest.html")];
  mkdirSync(dirname(files[0]), { recursive: true });
  for (const file of files) writeFileSync(file, own);
  const urls = files.map((file) => pathToFileURL(file).href);
  const page = await open(
    own,
    "",
    undefined,
    urls.map((url) => `request ${url}`),
  );
  for (const url of urls) {
    await page.goto(url);
    expect(await page.locator("#doors").innerText()).toContain("role/deploy");
    expect(await page.getByRole("link", { name: "Open the summary" }).evaluate((link) => link.href)).toBe(
      `${pathToFileURL(root).href}/summary/R/report.html#view=paths`,
    );
  }
});
