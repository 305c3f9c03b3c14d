-- AlterTable
ALTER TABLE "operations" ADD COLUMN     "actual_expected_hours" DOUBLE PRECISION;

ALTER TABLE "operations"
    ADD CONSTRAINT "operations_actual_expected_hours" CHECK (is_amount(actual_expected_hours) AND num_nonnulls(actual_expected_hours) <= num_nonnulls(actual_machine_id));
