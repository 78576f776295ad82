export { currencyFormat } from "./costs";
export { fullNameOf, importProject, type Imported } from "./import-project";
export { checkFileSize, isScheduleFile, openSchedule, openWorkbook } from "./open";
export type { Reconciliation } from "./reconcile";
export type { ProjectChoice, ScheduleFile } from "./source";
export { describeDifference, describeFeature, statusToOffer, summarize } from "./summary";
