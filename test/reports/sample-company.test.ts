// The READMEs show the sample company. With WRITE_SCREENSHOTS=1 this renews their output and pictures.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { runNode, scratchFolder } from "../cloud/process.js";
import { browserTest } from "./html/open-page.js";

const test = browserTest();
const { WRITE_SCREENSHOTS } = process.env;
const OUTPUT = /(?<=```text\n).*?(?=\n```)/s;
const [, ...START] = JSON.parse(readFileSync("package.json", "utf8")).scripts.start.split(" ");

test.for([
  ["en", "README.md", "docs/company.png"],
  ["zh", "README.zh.md", "docs/company.zh.png"],
])("in %s, npm start prints and draws what %s shows", async ([language, readme, picture], { open }) => {
  const out = scratchFolder();
  const { status, stdout } = await runNode([...START, "--lang", language, "--out", out], { NO_COLOR: "1" }, ".");
  const [upToSecondItem] = stdout.split("\n  2. ");
  expect(status).toBe(0);
  expect(upToSecondItem).toMatch(/sso-user\/intern.*200:role\/.*300:role\/build-runner.*400:role\/deploy/s);

  const page = await open(readFileSync(join(out, "summary/latest.html"), "utf8"));
  expect(await page.locator(".arrow.critical").count()).toBe(2);
  expect(await page.locator(".people-row", { hasText: "intern" }).innerText()).toMatch(/intern.*400/s);

  if (WRITE_SCREENSHOTS) {
    writeFileSync(readme, readFileSync(readme, "utf8").replace(OUTPUT, upToSecondItem));
    const [ways, people] = await Promise.all(["#view\\=paths", "#people"].map((id) => page.locator(id).boundingBox()));
    const clip = { x: 0, y: ways.y - 16, width: 1280, height: people.y + people.height - ways.y + 32 };
    await page.screenshot({ path: picture, fullPage: true, clip });
  }
  expect(OUTPUT.exec(readFileSync(readme, "utf8"))[0]).toBe(upToSecondItem);
});
