import { expect, test } from "vitest";
import { printable } from "../../../reports/terminal/printable.js";

test.each([
  ["\x1b[2Jname", "\\u001b[2Jname"],
  ["a\r\nb\x9b", "a\\u000d\\u000ab\\u009b"],
  ["a\u202eb\u2028", "a\\u202eb\\u2028"],
  ["运维 ops 🔑", "运维 ops 🔑"],
])("%j prints as %j", (text, shown) => expect(printable(text)).toBe(shown));
