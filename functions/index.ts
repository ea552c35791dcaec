import { createHandlers } from "./handlers.js";

export const { scan, scanAccount } = createHandlers({
  env: process.env,
  log: (line) => console.log(line),
  warn: (line) => console.warn(line),
});
