export * from "./address";
export * from "./grid";
export { Bridge, type Theme } from "./bridge";
export type { Call, Message, Metadata, Result } from "./custom-functions";
export { Host, type Failure, type HostOptions } from "./host";
export { Sheet, type Chart } from "./sheet";
export { Workbook } from "./workbook";
