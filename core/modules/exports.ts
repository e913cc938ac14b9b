export { hostTypes, type HostTypesOptions } from "./host_types/host_types.ts";
