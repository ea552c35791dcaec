import { en } from "../../text/en.js";
import { start } from "./start.js";

start(en);
