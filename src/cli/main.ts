#!/usr/bin/env node
import { Command } from "commander";
import { InputError } from "../plan/fault.ts";
import { packageVersion } from "../settings/package.ts";

const program = new Command("greenshop")
  .description("Decides what runs where and when, for the least late penalties, machine cost and carbon tax.")
  .version(packageVersion());

try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof InputError ? error.message : error);
  process.exitCode = 1;
}
