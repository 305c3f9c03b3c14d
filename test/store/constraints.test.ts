import { afterAll, beforeAll, expect, test } from "vitest";
import type { Services } from "../../src/runs/services.ts";
import { createPlan } from "../../src/store/plans/create.ts";
import { WHOLE_PLAN } from "../model/whole-plan.ts";
import { machineShopPlan } from "../support/example-plans.ts";
import { IN_OWN_TERMS, randomPlan } from "../support/random-plan.ts";
import { openTestServices } from "../support/services.ts";

let services: Services;
beforeAll(async () => {
  services = await openTestServices({}, { worker: false });
  await services.runs.solve({ planId: (await createPlan(services, machineShopPlan())).planId, settings: {} });
  await createPlan(services, WHOLE_PLAN);
});
afterAll(() => services.close());

test.each([
  ["UPDATE machines SET name = 'same'", "machines_plan_id_name_key"],
  ["UPDATE options SET hours = -1", "options_amounts"],
  ["UPDATE options SET cost_per_hour = 'NaN'", "options_amounts"],
  ["UPDATE plans SET carbon_tax_per_tonne = 'Infinity'", "plans_amounts"],
  ["UPDATE options SET machine_id = gen_random_uuid()", "options_machine_id_fkey"],
  ["UPDATE jobs SET due_hour = 1, due_at = '2027-01-01'", "jobs_one_due"],
  ["UPDATE operations SET pin_machine_id = NULL, pin_start_hour = 1", "operations_pin_start_has_machine"],
  ["UPDATE routes SET to_id = from_id", "routes_between_two"],
  ["DELETE FROM factories", "jobs_ships_from_id_fkey"],
  ["DELETE FROM products", "jobs_product_id_fkey"],
  ["DELETE FROM work_centres", "machines_work_centre_id_fkey"],
  ["UPDATE work_centres SET name = 'same'", "work_centres_plan_id_name_key"],
  ["UPDATE products SET name = 'same'", "products_plan_id_name_key"],
  ["UPDATE jobs SET quantity = 0", "jobs_quantity"],
  ["UPDATE machines SET cost_per_hour = -1", "machines_rate"],
  ["UPDATE operations SET wait_hours = -1", "operations_wait"],
  ["UPDATE options SET hours = 1", "options_one_time"],
  ["UPDATE options SET machine_id = NULL, work_centre_id = NULL", "options_have_place"],
  ["UPDATE options SET minimum_cost = 'Infinity'", "options_piece_amounts"],
  ["UPDATE product_options SET hours = NULL, setup_hours = NULL, hours_per_piece = NULL", "product_options_one_time"],
  ["UPDATE product_options SET work_centre_id = (SELECT id FROM work_centres LIMIT 1)", "product_options_have_place"],
  ["UPDATE shifts SET factory_id = NULL", "shifts_one_owner"],
  ["UPDATE downtime SET factory_id = NULL", "downtime_one_owner"],
  ["UPDATE series SET value_count = 7", "series_counted"],
  ["UPDATE series SET step_values[1] = -1 WHERE field = 'solarKw'", "series_amounts"],
  ["UPDATE series SET step_values[1] = 'NaN' WHERE field = 'pricePerKwh'", "series_amounts"],
  ["UPDATE series SET start_hour = 1, starts_at = '2027-01-01'", "series_one_start"],
  ["UPDATE runs SET status = 'RUNNING'", "runs_leased_while_running"],
])("the database itself refuses %s", async (sql, constraint) => {
  await expect(services.database.pool.query(sql)).rejects.toMatchObject({ constraint });
});

test("deleting a plan with pins, shipping, products and work centres takes all its parts", async () => {
  const { prisma } = services;
  const before = await prisma.option.count();
  const id = (await createPlan({ prisma }, randomPlan(1, { jobs: 30, features: IN_OWN_TERMS }))).planId;
  expect(await prisma.operation.count({ where: { job: { planId: id }, pinMachineId: { not: null } } })).toBeGreaterThan(
    0,
  );
  await prisma.plan.delete({ where: { id } });
  expect(await prisma.option.count()).toBe(before);
});
