-- AlterTable
ALTER TABLE "run_schedules" ADD COLUMN     "advice" JSON;

-- AlterTable
ALTER TABLE "runs" ADD COLUMN     "findings_version" INTEGER NOT NULL DEFAULT 0;
