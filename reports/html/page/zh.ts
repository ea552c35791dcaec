import { zh } from "../../text/zh.js";
import { start } from "./start.js";

start(zh);
