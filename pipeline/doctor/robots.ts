import type { News } from "../../reports/chat.js";
import type { Check } from "../../shared/formats/checkup.js";
import type { Environment } from "../cloud/connection.js";
import { faultInAddress, robotsIn, send } from "../notify/send.js";
import type { Words } from "./words.js";

/** Without a test message, only the addresses are looked at. */
export async function tryRobots(env: Environment, words: Words, test?: News): Promise<Check[]> {
  const robots = robotsIn(env);
  if (robots.length === 0) return [{ name: "robots", state: "skipped", message: words.noRobot }];
  return Promise.all(
    robots.map(async (robot): Promise<Check> => {
      const name = `robot ${robot.channel.name}`;
      const why = test ? (await send(robot, test))?.why : faultInAddress(robot);
      if (why) return { name, state: "failed", message: why };
      return test ? { name, state: "ok", message: words.sent } : { name, state: "skipped", message: words.notSent };
    }),
  );
}
