import { naturalColumn, type SortColumn } from "../../store/lists/sorting.ts";
import { ABOUT_NAME_ORDER, defineOrder } from "../core/order.ts";

const NAME: [string, SortColumn] = [ABOUT_NAME_ORDER, naturalColumn("item.name")];

export const NameOrder = defineOrder("Name", { NAME });

export const PlanOrder = defineOrder<SortColumn>("Plan", {
  NAME,
  CREATED_AT: ["When it was stored.", ["item.created_at", "timestamptz"]],
  UPDATED_AT: ["When it was last edited.", ["item.updated_at", "timestamptz"]],
});

export const JobOrder = defineOrder<SortColumn>("Job", {
  NAME,
  DUE: [
    "When it is due, whether that was given as an hour or as a date-time.",
    ["coalesce(item.due_unix, item.due_in_hours * 3600)", "float8"],
  ],
  QUANTITY: ["Its number of pieces.", ["coalesce(item.quantity, 1)", "float8"]],
  LATE_PENALTY: ["What each late hour costs.", ["coalesce(item.late_penalty_per_hour, 0)", "float8"]],
});
