-- CreateEnum
CREATE TYPE "factory_kind" AS ENUM ('IN_HOUSE', 'SUBCONTRACTOR');

-- CreateEnum
CREATE TYPE "energy_source" AS ENUM ('SOLAR', 'WIND', 'GAS', 'COAL', 'COAL_AND_GAS', 'GRID');

-- CreateEnum
CREATE TYPE "weekday" AS ENUM ('MONDAY', 'TUESDAY', 'WEDNESDAY', 'THURSDAY', 'FRIDAY', 'SATURDAY', 'SUNDAY');

-- CreateEnum
CREATE TYPE "run_kind" AS ENUM ('SOLVE', 'SWEEP');

-- CreateEnum
CREATE TYPE "run_status" AS ENUM ('QUEUED', 'RUNNING', 'COMPLETED', 'CANCELLED', 'FAILED');

-- CreateEnum
CREATE TYPE "algorithm" AS ENUM ('HGA', 'PAPER_HGA', 'PAPER_GA', 'MIP');

-- CreateEnum
CREATE TYPE "stop_reason" AS ENUM ('OPTIMAL', 'GAP_REACHED', 'TIME_LIMIT', 'GENERATION_LIMIT', 'STALLED', 'CANCELLED');

-- CreateTable
CREATE TABLE "plans" (
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "carbon_tax_per_tonne" DOUBLE PRECISION NOT NULL,
    "makespan_cost_per_hour" DOUBLE PRECISION,
    "starts_at" TEXT,
    "time_zone" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "plans_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "factories" (
    "id" UUID NOT NULL,
    "plan_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "kind" "factory_kind" NOT NULL,

    CONSTRAINT "factories_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "machines" (
    "id" UUID NOT NULL,
    "plan_id" UUID NOT NULL,
    "factory_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "energy_source" "energy_source" NOT NULL,
    "kg_co2_per_kwh" DOUBLE PRECISION,
    "power_kw" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "machines_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "downtime" (
    "id" UUID NOT NULL,
    "machine_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "start_hour" DOUBLE PRECISION,
    "end_hour" DOUBLE PRECISION,
    "starts_at" TEXT,
    "ends_at" TEXT,

    CONSTRAINT "downtime_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "shifts" (
    "id" UUID NOT NULL,
    "machine_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "days" "weekday"[],
    "start_time" TEXT NOT NULL,
    "end_time" TEXT NOT NULL,

    CONSTRAINT "shifts_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "changeovers" (
    "id" UUID NOT NULL,
    "machine_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "from_family" TEXT NOT NULL,
    "to_family" TEXT NOT NULL,
    "hours" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "changeovers_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "routes" (
    "id" UUID NOT NULL,
    "plan_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "from_id" UUID NOT NULL,
    "to_id" UUID NOT NULL,
    "hours" DOUBLE PRECISION NOT NULL,
    "cost" DOUBLE PRECISION,
    "kg_co2" DOUBLE PRECISION,

    CONSTRAINT "routes_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "jobs" (
    "id" UUID NOT NULL,
    "plan_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "due_hour" DOUBLE PRECISION,
    "due_at" TEXT,
    "late_penalty_per_hour" DOUBLE PRECISION,
    "release_hour" DOUBLE PRECISION,
    "release_at" TEXT,
    "ships_from_id" UUID,
    "deliver_to_id" UUID,

    CONSTRAINT "jobs_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "operations" (
    "id" UUID NOT NULL,
    "job_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "family" TEXT,
    "resumable" BOOLEAN,
    "pin_machine_id" UUID,
    "pin_start_hour" DOUBLE PRECISION,
    "pin_starts_at" TEXT,

    CONSTRAINT "operations_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "options" (
    "id" UUID NOT NULL,
    "operation_id" UUID NOT NULL,
    "machine_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "hours" DOUBLE PRECISION NOT NULL,
    "cost_per_hour" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "options_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "api_keys" (
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "read_only" BOOLEAN NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "revoked_at" TIMESTAMPTZ(3),

    CONSTRAINT "api_keys_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "runs" (
    "id" UUID NOT NULL,
    "kind" "run_kind" NOT NULL,
    "status" "run_status" NOT NULL DEFAULT 'QUEUED',
    "plan_id" UUID,
    "plan_name" TEXT NOT NULL,
    "algorithm" "algorithm" NOT NULL,
    "settings" JSON NOT NULL,
    "what_ifs" JSON NOT NULL,
    "started_from_id" UUID,
    "idempotency_key" TEXT,
    "request_hash" TEXT NOT NULL,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "crashes" INTEGER NOT NULL DEFAULT 0,
    "lease_expires_at" TIMESTAMPTZ(3),
    "threads" INTEGER,
    "last_generation" INTEGER NOT NULL DEFAULT 0,
    "elapsed_seconds" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "best" JSON,
    "lower_bound" DOUBLE PRECISION,
    "result_version" INTEGER NOT NULL DEFAULT 0,
    "stop_reason" "stop_reason",
    "failure_reason" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "started_at" TIMESTAMPTZ(3),
    "finished_at" TIMESTAMPTZ(3),
    "pruned_at" TIMESTAMPTZ(3),

    CONSTRAINT "runs_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "run_scenarios" (
    "run_id" UUID NOT NULL,
    "format_version" INTEGER NOT NULL,
    "scenario" JSON NOT NULL,

    CONSTRAINT "run_scenarios_pkey" PRIMARY KEY ("run_id")
);

-- CreateTable
CREATE TABLE "run_schedules" (
    "run_id" UUID NOT NULL,
    "schedule" JSON NOT NULL,
    "decisions" JSON,

    CONSTRAINT "run_schedules_pkey" PRIMARY KEY ("run_id")
);

-- CreateTable
CREATE TABLE "run_segments" (
    "run_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "from_tax_per_tonne" DOUBLE PRECISION NOT NULL,
    "to_tax_per_tonne" DOUBLE PRECISION NOT NULL,
    "summary" JSON NOT NULL,
    "schedule" JSON NOT NULL,

    CONSTRAINT "run_segments_pkey" PRIMARY KEY ("run_id","position")
);

-- CreateTable
CREATE TABLE "generations" (
    "run_id" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "best" JSON,
    "lower_bound" DOUBLE PRECISION,
    "elapsed_seconds" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "generations_pkey" PRIMARY KEY ("run_id","number")
);

-- CreateIndex
CREATE UNIQUE INDEX "factories_plan_id_name_key" ON "factories"("plan_id", "name");

-- CreateIndex
CREATE INDEX "machines_factory_id_position_idx" ON "machines"("factory_id", "position");

-- CreateIndex
CREATE UNIQUE INDEX "machines_plan_id_name_key" ON "machines"("plan_id", "name");

-- CreateIndex
CREATE INDEX "downtime_machine_id_position_idx" ON "downtime"("machine_id", "position");

-- CreateIndex
CREATE INDEX "shifts_machine_id_position_idx" ON "shifts"("machine_id", "position");

-- CreateIndex
CREATE UNIQUE INDEX "changeovers_machine_id_from_family_to_family_key" ON "changeovers"("machine_id", "from_family", "to_family");

-- CreateIndex
CREATE INDEX "routes_plan_id_position_idx" ON "routes"("plan_id", "position");

-- CreateIndex
CREATE INDEX "routes_to_id_idx" ON "routes"("to_id");

-- CreateIndex
CREATE UNIQUE INDEX "routes_from_id_to_id_key" ON "routes"("from_id", "to_id");

-- CreateIndex
CREATE INDEX "jobs_plan_id_position_idx" ON "jobs"("plan_id", "position");

-- CreateIndex
CREATE INDEX "jobs_ships_from_id_idx" ON "jobs"("ships_from_id");

-- CreateIndex
CREATE INDEX "jobs_deliver_to_id_idx" ON "jobs"("deliver_to_id");

-- CreateIndex
CREATE UNIQUE INDEX "jobs_plan_id_name_key" ON "jobs"("plan_id", "name");

-- CreateIndex
CREATE INDEX "operations_pin_machine_id_idx" ON "operations"("pin_machine_id");

-- CreateIndex
CREATE UNIQUE INDEX "operations_job_id_name_key" ON "operations"("job_id", "name");

-- CreateIndex
CREATE INDEX "options_machine_id_idx" ON "options"("machine_id");

-- CreateIndex
CREATE UNIQUE INDEX "options_operation_id_machine_id_key" ON "options"("operation_id", "machine_id");

-- CreateIndex
CREATE UNIQUE INDEX "api_keys_name_key" ON "api_keys"("name");

-- CreateIndex
CREATE UNIQUE INDEX "api_keys_hash_key" ON "api_keys"("hash");

-- CreateIndex
CREATE UNIQUE INDEX "runs_idempotency_key_key" ON "runs"("idempotency_key");

-- CreateIndex
CREATE INDEX "runs_plan_id_created_at_idx" ON "runs"("plan_id", "created_at");

-- CreateIndex
CREATE INDEX "runs_created_at_idx" ON "runs"("created_at");

-- CreateIndex
CREATE INDEX "runs_status_idx" ON "runs"("status");

-- CreateIndex
CREATE INDEX "runs_started_from_id_idx" ON "runs"("started_from_id");

-- AddForeignKey
ALTER TABLE "factories" ADD CONSTRAINT "factories_plan_id_fkey" FOREIGN KEY ("plan_id") REFERENCES "plans"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "machines" ADD CONSTRAINT "machines_plan_id_fkey" FOREIGN KEY ("plan_id") REFERENCES "plans"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "machines" ADD CONSTRAINT "machines_factory_id_fkey" FOREIGN KEY ("factory_id") REFERENCES "factories"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "downtime" ADD CONSTRAINT "downtime_machine_id_fkey" FOREIGN KEY ("machine_id") REFERENCES "machines"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "shifts" ADD CONSTRAINT "shifts_machine_id_fkey" FOREIGN KEY ("machine_id") REFERENCES "machines"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "changeovers" ADD CONSTRAINT "changeovers_machine_id_fkey" FOREIGN KEY ("machine_id") REFERENCES "machines"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "routes" ADD CONSTRAINT "routes_plan_id_fkey" FOREIGN KEY ("plan_id") REFERENCES "plans"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "routes" ADD CONSTRAINT "routes_from_id_fkey" FOREIGN KEY ("from_id") REFERENCES "factories"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "routes" ADD CONSTRAINT "routes_to_id_fkey" FOREIGN KEY ("to_id") REFERENCES "factories"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "jobs" ADD CONSTRAINT "jobs_plan_id_fkey" FOREIGN KEY ("plan_id") REFERENCES "plans"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "jobs" ADD CONSTRAINT "jobs_ships_from_id_fkey" FOREIGN KEY ("ships_from_id") REFERENCES "factories"("id") ON DELETE NO ACTION ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "jobs" ADD CONSTRAINT "jobs_deliver_to_id_fkey" FOREIGN KEY ("deliver_to_id") REFERENCES "factories"("id") ON DELETE NO ACTION ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "operations" ADD CONSTRAINT "operations_job_id_fkey" FOREIGN KEY ("job_id") REFERENCES "jobs"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "operations" ADD CONSTRAINT "operations_pin_machine_id_fkey" FOREIGN KEY ("pin_machine_id") REFERENCES "machines"("id") ON DELETE NO ACTION ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "options" ADD CONSTRAINT "options_operation_id_fkey" FOREIGN KEY ("operation_id") REFERENCES "operations"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "options" ADD CONSTRAINT "options_machine_id_fkey" FOREIGN KEY ("machine_id") REFERENCES "machines"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "runs" ADD CONSTRAINT "runs_plan_id_fkey" FOREIGN KEY ("plan_id") REFERENCES "plans"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "runs" ADD CONSTRAINT "runs_started_from_id_fkey" FOREIGN KEY ("started_from_id") REFERENCES "runs"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "run_scenarios" ADD CONSTRAINT "run_scenarios_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "runs"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "run_schedules" ADD CONSTRAINT "run_schedules_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "runs"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "run_segments" ADD CONSTRAINT "run_segments_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "runs"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "generations" ADD CONSTRAINT "generations_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "runs"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Deleting a plan reaches machines and factories before the rows that point to them, so these wait for the commit.
ALTER TABLE "jobs" ALTER CONSTRAINT "jobs_ships_from_id_fkey" DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE "jobs" ALTER CONSTRAINT "jobs_deliver_to_id_fkey" DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE "operations" ALTER CONSTRAINT "operations_pin_machine_id_fkey" DEFERRABLE INITIALLY DEFERRED;

-- Finite and not negative. Postgres sorts NaN above infinity, so this keeps it out too.
CREATE FUNCTION is_amount(value double precision) RETURNS boolean
    LANGUAGE sql IMMUTABLE RETURN value >= 0 AND value < 'Infinity';

ALTER TABLE "plans"
    ADD CONSTRAINT "plans_named" CHECK (name <> ''),
    ADD CONSTRAINT "plans_amounts" CHECK (is_amount(carbon_tax_per_tonne) AND is_amount(makespan_cost_per_hour));

ALTER TABLE "factories"
    ADD CONSTRAINT "factories_named" CHECK (name <> '');

ALTER TABLE "machines"
    ADD CONSTRAINT "machines_named" CHECK (name <> ''),
    ADD CONSTRAINT "machines_amounts" CHECK (is_amount(kg_co2_per_kwh) AND is_amount(power_kw)),
    ADD CONSTRAINT "machines_grid_has_factor" CHECK (energy_source <> 'GRID' OR kg_co2_per_kwh IS NOT NULL);

ALTER TABLE "downtime"
    ADD CONSTRAINT "downtime_one_start" CHECK (num_nonnulls(start_hour, starts_at) = 1),
    ADD CONSTRAINT "downtime_one_end" CHECK (num_nonnulls(end_hour, ends_at) = 1),
    ADD CONSTRAINT "downtime_in_order" CHECK (start_hour <= end_hour);

ALTER TABLE "shifts"
    ADD CONSTRAINT "shifts_have_days" CHECK (days IS NOT NULL AND cardinality(days) > 0),
    ADD CONSTRAINT "shifts_clock_times" CHECK (start_time ~ '^\d?\d:\d\d$' AND end_time ~ '^\d?\d:\d\d$');

ALTER TABLE "changeovers"
    ADD CONSTRAINT "changeovers_amounts" CHECK (is_amount(hours));

ALTER TABLE "routes"
    ADD CONSTRAINT "routes_between_two" CHECK (from_id <> to_id),
    ADD CONSTRAINT "routes_amounts" CHECK (is_amount(hours) AND is_amount(cost) AND is_amount(kg_co2));

ALTER TABLE "jobs"
    ADD CONSTRAINT "jobs_named" CHECK (name <> ''),
    ADD CONSTRAINT "jobs_amounts" CHECK (is_amount(abs(due_hour)) AND is_amount(abs(release_hour)) AND is_amount(late_penalty_per_hour)),
    ADD CONSTRAINT "jobs_one_due" CHECK (num_nonnulls(due_hour, due_at) <= 1),
    ADD CONSTRAINT "jobs_one_release" CHECK (num_nonnulls(release_hour, release_at) <= 1);

ALTER TABLE "operations"
    ADD CONSTRAINT "operations_named" CHECK (name <> ''),
    ADD CONSTRAINT "operations_amounts" CHECK (is_amount(pin_start_hour)),
    ADD CONSTRAINT "operations_pin_start_has_machine" CHECK (num_nonnulls(pin_start_hour, pin_starts_at) <= num_nonnulls(pin_machine_id));

ALTER TABLE "options"
    ADD CONSTRAINT "options_amounts" CHECK (is_amount(hours) AND is_amount(cost_per_hour));

ALTER TABLE "runs"
    ADD CONSTRAINT "runs_leased_while_running" CHECK ((status = 'RUNNING') = (lease_expires_at IS NOT NULL)),
    ADD CONSTRAINT "runs_finished_when_ended" CHECK ((status IN ('QUEUED', 'RUNNING')) = (finished_at IS NULL)),
    ADD CONSTRAINT "runs_fail_with_reason" CHECK ((status = 'FAILED') = (failure_reason IS NOT NULL));

ALTER TABLE "run_segments"
    ADD CONSTRAINT "run_segments_in_order" CHECK (from_tax_per_tonne <= to_tax_per_tonne);

ALTER TABLE "generations"
    ADD CONSTRAINT "generations_from_one" CHECK (number >= 1);
