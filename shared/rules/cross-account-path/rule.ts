import type { Rule } from "../rule.js";
import { GUIDE } from "./guide.js";

/** One account cannot tell who gets in from the others. `shared/company/` judges that for a scan's summary. */
export const crossAccountPath: Rule = { guide: GUIDE, tracking: { restsOn: [] }, check: () => [] };
