#!/usr/bin/env node
import { Command } from "commander";
import { InputError } from "../plan/fault.ts";
import { packageVersion } from "../settings/package.ts";
import { convertCommand } from "./convert.ts";
import { solveCommand } from "./solve.ts";
import { templateCommand } from "./template.ts";

const program = new Command("greenshop")
  .description("Decides what runs where and when, for the least late penalties, machine cost and carbon tax.")
  .version(packageVersion());
program.addCommand(solveCommand());
program.addCommand(convertCommand());
program.addCommand(templateCommand());

try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof InputError ? error.message : error);
  process.exitCode = 1;
}
