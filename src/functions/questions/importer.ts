// What reading a scheduling tool's file needs, gathered so that it loads as one chunk, on first use.
export { importProject, openSchedule, openWorkbook } from "../../files/schedules";
export { updatePlan } from "../../files/schedules/update/update-plan";
