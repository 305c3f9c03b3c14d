export const PLAN_ENDINGS = ["json", "xlsx", "csv", "lp"] as const;
export const SCHEDULE_ENDINGS = ["json", "xlsx", "csv", "svg"] as const;

export type PlanEnding = (typeof PLAN_ENDINGS)[number];
export type ScheduleEnding = (typeof SCHEDULE_ENDINGS)[number];

export const CONTENT_TYPES: Record<PlanEnding | ScheduleEnding, string> = {
  json: "application/json; charset=utf-8",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  csv: "text/csv; charset=utf-8",
  lp: "text/plain; charset=utf-8",
  svg: "image/svg+xml; charset=utf-8",
};
