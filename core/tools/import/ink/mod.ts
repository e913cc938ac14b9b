/** The converter of ink, and the model that it is handed. Other importers do not load it. */
export { Source } from "../../../syntax/source.ts";
export { errorAt, type Place, Report } from "../report.ts";
export { convertInk } from "./convert.ts";
export { jumpTo, leaves } from "./model.ts";
export type * as ink from "./model.ts";
