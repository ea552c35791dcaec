#!/usr/bin/env node
// Becomes dist/cli/main.js. Compiling the command is a quarter of its start, and Node 20 keeps no compiled code by
// itself, so the build saves V8's. Another version of V8 rejects that and compiles as usual.
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const filename = join(__dirname, "program.js");
// A scan runs far more of the program, and loading that code would slow the other commands.
const isScan = process.argv.includes("scan");
const cache = join(__dirname, isScan ? "scan.cache" : "program.cache");
// The build leaves the program in ASCII, which needs no decoding.
const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
module.exports = { script, cache };
script.runInThisContext()(require, { exports: {} });
