/** The importer of Yarn Spinner. It has an entry of its own, so that no other story loads it. */
export { Conversion } from "../conversion.ts";
export { convertYarn, type StringsTable } from "./convert.ts";
export { type Named, readYarnProject, type YarnProject } from "./project.ts";
