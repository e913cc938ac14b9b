export { Session } from "./session.ts";
export type * from "./types.ts";
