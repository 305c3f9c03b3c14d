-- CreateEnum
CREATE TYPE "event_kind" AS ENUM ('PLAN_CREATED', 'PLAN_EDITED', 'PLAN_DELETED', 'RUN_QUEUED', 'RUN_STARTED', 'RUN_ENDED', 'RUN_PUBLISHED', 'RUN_DELETED');

-- AlterTable
ALTER TABLE "jobs" ADD COLUMN     "due_in_hours" DOUBLE PRECISION,
ADD COLUMN     "due_unix" DOUBLE PRECISION,
ADD COLUMN     "due_wall_time" DOUBLE PRECISION,
ADD COLUMN     "latest_report_hour" DOUBLE PRECISION NOT NULL DEFAULT 0;

-- AlterTable
ALTER TABLE "factories" ADD COLUMN     "downtime_stamp" UUID;

-- AlterTable
ALTER TABLE "machines" ADD COLUMN     "downtime_stamp" UUID;

-- AlterTable
ALTER TABLE "plans" ADD COLUMN     "size" JSON,
ADD COLUMN     "version" INTEGER NOT NULL DEFAULT 1;

-- AlterTable
ALTER TABLE "runs" ADD COLUMN     "label" TEXT,
ADD COLUMN     "plan_version" INTEGER,
ADD COLUMN     "scenario_length" INTEGER NOT NULL DEFAULT 0;

-- CreateTable
CREATE TABLE "events" (
    "number" BIGINT NOT NULL,
    "kind" "event_kind" NOT NULL,
    "plan_id" UUID,
    "plan_version" INTEGER,
    "run_id" UUID,
    "status" "run_status",
    "occurred_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "events_pkey" PRIMARY KEY ("number")
);

-- CreateTable
CREATE TABLE "webhooks" (
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "url" TEXT NOT NULL,
    "secret" TEXT NOT NULL,
    "kinds" "event_kind"[],
    "last_event" BIGINT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "last_tried_at" TIMESTAMPTZ(3),
    "last_failure" TEXT,

    CONSTRAINT "webhooks_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "events_plan_id_plan_version_idx" ON "events"("plan_id", "plan_version");

-- CreateIndex
CREATE UNIQUE INDEX "webhooks_name_key" ON "webhooks"("name");

-- CreateIndex
CREATE INDEX "jobs_plan_id_due_in_hours_idx" ON "jobs"("plan_id", "due_in_hours");

-- CreateIndex
CREATE INDEX "jobs_plan_id_latest_report_hour_idx" ON "jobs"("plan_id", "latest_report_hour");

-- A run is of its plan's first version if the plan has not been edited since the run was asked for.
UPDATE "runs" SET plan_version = 1 FROM "plans" WHERE plans.id = runs.plan_id AND plans.updated_at <= runs.created_at;
UPDATE "runs" SET scenario_length = length(scenario::text) FROM "run_scenarios" WHERE run_id = runs.id;

ALTER TABLE "plans" ADD CONSTRAINT "plans_version_from_one" CHECK (version >= 1);
ALTER TABLE "runs" ADD CONSTRAINT "runs_label_length" CHECK (length(label) BETWEEN 1 AND 200);

-- The triggers below run at the commit, so the lock is held only for that, and no client can pause while it holds it.
CREATE FUNCTION "add_event"(event_kind, uuid, integer, uuid, run_status) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(x'67726e05'::integer);
    INSERT INTO events (number, kind, plan_id, plan_version, run_id, status, occurred_at)
    SELECT coalesce(max(number), 0) + 1, $1, $2, $3, $4, $5, clock_timestamp() FROM events;
    PERFORM pg_notify('greenshop', 'event:');
END $$;

CREATE FUNCTION "announce_plan"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP = 'DELETE' THEN
        PERFORM add_event('PLAN_DELETED', OLD.id, OLD.version, NULL, NULL);
    ELSIF TG_OP = 'INSERT' THEN
        PERFORM add_event('PLAN_CREATED', NEW.id, NEW.version, NULL, NULL);
    ELSIF NEW.version <> OLD.version THEN
        PERFORM add_event('PLAN_EDITED', NEW.id, NEW.version, NULL, NULL);
    END IF;
    RETURN NULL;
END $$;

CREATE FUNCTION "announce_run"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP = 'DELETE' THEN
        PERFORM add_event('RUN_DELETED', OLD.plan_id, OLD.plan_version, OLD.id, OLD.status);
    ELSE
        PERFORM add_event(
            (CASE NEW.status WHEN 'QUEUED' THEN 'RUN_QUEUED' WHEN 'RUNNING' THEN 'RUN_STARTED' ELSE 'RUN_ENDED' END)::event_kind,
            NEW.plan_id, NEW.plan_version, NEW.id, NEW.status);
    END IF;
    RETURN NULL;
END $$;

CREATE FUNCTION "announce_publication"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM add_event('RUN_PUBLISHED', NEW.plan_id, (SELECT version FROM plans WHERE id = NEW.plan_id),
        NEW.run_id, (SELECT status FROM runs WHERE id = NEW.run_id));
    RETURN NULL;
END $$;

CREATE CONSTRAINT TRIGGER "plan_events" AFTER INSERT OR UPDATE OF version OR DELETE ON "plans"
    DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION announce_plan();
CREATE CONSTRAINT TRIGGER "new_run_events" AFTER INSERT ON "runs"
    DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN (NEW.kind = 'SOLVE') EXECUTE FUNCTION announce_run();
CREATE CONSTRAINT TRIGGER "run_status_events" AFTER UPDATE OF status ON "runs"
    DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN (NEW.kind = 'SOLVE' AND NEW.status <> OLD.status) EXECUTE FUNCTION announce_run();
CREATE CONSTRAINT TRIGGER "deleted_run_events" AFTER DELETE ON "runs"
    DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN (OLD.kind = 'SOLVE') EXECUTE FUNCTION announce_run();
CREATE CONSTRAINT TRIGGER "publication_events" AFTER INSERT ON "publications"
    DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION announce_publication();
